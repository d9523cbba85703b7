package io.lxdesk.signing;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.util.Optional;

/** Any EIP-712 message, in the JSON form of {@code eth_signTypedData_v4}. Immutable; any thread may use one. */
public final class TypedData implements Signable {
    static final String DOMAIN_TYPE = "EIP712Domain";

    private final JsonNode root;
    private final byte[] digest;

    TypedData(JsonNode root) {
        this.root = root;
        Eip712Hasher hasher = new Eip712Hasher(root.path("types"));
        String primaryType = root.path("primaryType").asText();
        if (primaryType.equals(DOMAIN_TYPE)) {
            throw new IllegalArgumentException("primaryType: wallets disagree on how to sign a bare " + DOMAIN_TYPE);
        }
        this.digest = Eip712Hasher.digest(
                hasher.hashStruct(DOMAIN_TYPE, root.path("domain"), "domain"),
                hasher.hashStruct(primaryType, root.path("message"), "message"));
    }

    /**
     * Reads an object with {@code types}, {@code domain}, {@code primaryType} and {@code message}.
     *
     * @throws IllegalArgumentException naming the place, if a type is unknown, a value does not fit its type, or a
     *     member is missing or would go unsigned
     */
    public static TypedData parse(String json) {
        try {
            return new TypedData(Parser.JSON.readTree(json));
        } catch (JsonProcessingException e) {
            throw new IllegalArgumentException("typed data is not JSON: " + e.getOriginalMessage(), e);
        }
    }

    @Override
    public byte[] digest() {
        return digest.clone();
    }

    @Override
    public Optional<TypedData> typedData() {
        return Optional.of(this);
    }

    public String toJson() {
        return root.toString();
    }

    @Override
    public String toString() {
        return toJson();
    }

    /** Made on first use, since most programs never parse typed data. */
    private static final class Parser {
        static final ObjectMapper JSON = JsonMapper.builder()
                .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                .build();
    }
}
