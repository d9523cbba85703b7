package io.lxdesk.signing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.HexFormat;

/** Reads the frozen values that ethers computed. */
final class Vectors {
    static final JsonNode ORDERS = read("/eip712.json");
    static final String KEY = ORDERS.get("privateKey").asText();

    private Vectors() {}

    static JsonNode read(String resource) {
        try (InputStream in = Vectors.class.getResourceAsStream(resource)) {
            return new ObjectMapper().readTree(in);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static String hex(byte[] bytes) {
        return "0x" + HexFormat.of().formatHex(bytes);
    }

    static Signature sign(WalletAdapter wallet, Signable message) {
        return wallet.sign(new SignRequest("test", message, Instant.MAX)).join();
    }
}
