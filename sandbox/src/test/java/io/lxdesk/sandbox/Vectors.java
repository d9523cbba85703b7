package io.lxdesk.sandbox;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;

/** Orders hashed and signed by ethers. */
public final class Vectors {
    private static final JsonNode FILE = load();

    public static final String ADDRESS = FILE.get("address").textValue();

    private Vectors() {}

    public static JsonNode named(String name) {
        return FILE.get("cases").required(name);
    }

    public static BigDecimal amount(JsonNode message, String name) {
        return new BigDecimal(message.get(name).textValue()).movePointLeft(8);
    }

    private static JsonNode load() {
        try (InputStream in = Vectors.class.getResourceAsStream("/eip712.json")) {
            return new ObjectMapper().readTree(in);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
