package io.lxdesk.ws.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.lxdesk.Amounts;
import io.lxdesk.Market;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** Reads the results that come once for each connection, with Jackson. */
public final class JsonRpcResults {
    private static final ObjectMapper JSON =
            new ObjectMapper().enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS);

    private JsonRpcResults() {}

    public static String sessionId(ByteBuffer result) {
        return read(result).path("sessionId").asText("");
    }

    public static List<Market> markets(ByteBuffer result) {
        JsonNode root = read(result);
        JsonNode symbols = root.isArray() ? root : root.path("symbols");
        if (!symbols.isArray()) {
            throw new IllegalArgumentException("lx_getMarkets gave no list of symbols");
        }
        List<Market> markets = new ArrayList<>();
        for (JsonNode market : symbols) {
            if (!market.path("symbol").isTextual()) {
                throw new IllegalArgumentException("lx_getMarkets gave a market without a symbol");
            }
            markets.add(new Market(
                    market.path("symbol").textValue(),
                    rule(market, "tick_size"),
                    rule(market, "lot_size"),
                    rule(market, "min_size"),
                    rule(market, "max_size")));
        }
        return markets;
    }

    // A rule that an amount cannot hold, such as a lot of 10^-18, is left to the venue. It costs no other rule.
    private static long rule(JsonNode market, String name) {
        try {
            return Math.max(0, Amounts.toUnits(new BigDecimal(market.path(name).asText())));
        } catch (IllegalArgumentException absentOrOutOfRange) {
            return 0;
        }
    }

    private static JsonNode read(ByteBuffer result) {
        try {
            return JSON.readTree(UTF_8.decode(result).toString());
        } catch (JsonProcessingException e) {
            throw new IllegalArgumentException(e.getOriginalMessage(), e);
        }
    }
}
