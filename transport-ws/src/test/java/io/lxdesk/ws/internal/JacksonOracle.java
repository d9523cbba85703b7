package io.lxdesk.ws.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;

/** Says what a run of bytes means as JSON. */
final class JacksonOracle {
    static final ObjectMapper JSON = JsonMapper.builder()
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS, DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .build();

    // Reads fractions as doubles, which take any exponent.
    private static final ObjectMapper ANY_NUMBER = new ObjectMapper();

    private JacksonOracle() {}

    /** The JDK decodes the bytes, because Jackson guesses encodings and lets some bad UTF-8 through. */
    static JsonNode read(byte[] bytes) throws IOException {
        return JSON.readTree(decode(bytes));
    }

    /** Walks tokens, since a tree cannot hold every number that the grammar allows. */
    static boolean isJson(byte[] bytes) {
        try (JsonParser parser = JSON.createParser(grammarOf(bytes))) {
            return parser.nextToken() != null && parser.skipChildren().nextToken() == null;
        } catch (IOException e) {
            return false;
        }
    }

    static boolean hasMember(byte[] bytes, String name) throws IOException {
        return isJson(bytes) && ANY_NUMBER.readTree(grammarOf(bytes)).has(name);
    }

    /** Jackson refuses half a surrogate pair in a name, which the grammar allows, so such escapes become others. */
    private static String grammarOf(byte[] bytes) throws CharacterCodingException {
        return decode(bytes).replaceAll("(?<=\\\\u)[dD]", "1");
    }

    private static String decode(byte[] bytes) throws CharacterCodingException {
        return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    }
}
