package io.lxdesk.signing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lxdesk.Order;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * LX's EIP-712 order, with the domain and type hashes computed once. Time in force, flags and the client order id lie
 * outside the signed struct. Immutable; any thread may use one.
 */
public final class Eip712OrderScheme implements OrderScheme {
    private static final int WORD = Keccak.LENGTH;

    private final Eip712Domain domain;
    private final boolean signsType;
    private final byte[] domainSeparator;
    private final byte[] typeHash;

    private Eip712OrderScheme(Eip712Domain domain, boolean signsType) {
        this.domain = domain;
        this.signsType = signsType;
        ObjectNode skeleton = skeleton();
        Eip712Hasher hasher = new Eip712Hasher(skeleton.path("types"));
        this.domainSeparator = hasher.hashStruct(TypedData.DOMAIN_TYPE, skeleton.path("domain"), "domain");
        this.typeHash = hasher.typeHash("Order");
    }

    /** Signs symbol, side, type, price, quantity, nonce and expiry. */
    public static Eip712OrderScheme of(Eip712Domain domain) {
        return new Eip712OrderScheme(domain, true);
    }

    /** Signs the struct without {@code type}, which some of LX's pages give. A market order has price zero. */
    public static Eip712OrderScheme withoutTypeMember(Eip712Domain domain) {
        return new Eip712OrderScheme(domain, false);
    }

    public Eip712Domain domain() {
        return domain;
    }

    @Override
    public String name() {
        return signsType ? "eip712" : "eip712-without-type";
    }

    @Override
    public @Nullable Address destination() {
        return domain.verifyingContract();
    }

    @Override
    public byte[] digest(Order order, long nonce, long expiryMs) {
        if ((nonce | expiryMs) < 0) {
            throw new IllegalArgumentException("nonce and expiry must not be negative");
        }
        int type = typeCode(order);
        ByteBuffer struct = ByteBuffer.allocate((signsType ? 8 : 7) * WORD);
        struct.put(typeHash).put(Keccak.hash(order.symbol().getBytes(UTF_8)));
        putWord(struct, sideCode(order));
        if (signsType) {
            putWord(struct, type);
        }
        putWord(struct, order.priceUnits());
        putWord(struct, order.quantityUnits());
        putWord(struct, nonce);
        putWord(struct, expiryMs);
        return Eip712Hasher.digest(domainSeparator, Keccak.hash(struct.array()));
    }

    @Override
    public Optional<TypedData> typedData(Order order, long nonce, long expiryMs) {
        ObjectNode root = skeleton();
        ObjectNode message =
                root.putObject("message").put("symbol", order.symbol()).put("side", sideCode(order));
        if (signsType) {
            message.put("type", typeCode(order));
        }
        // As text, because JavaScript readers would round large numbers.
        message.put("price", Long.toString(order.priceUnits()))
                .put("quantity", Long.toString(order.quantityUnits()))
                .put("nonce", Long.toString(nonce))
                .put("expiry", Long.toString(expiryMs));
        return Optional.of(new TypedData(root));
    }

    private ObjectNode skeleton() {
        ObjectNode root = JsonNodeFactory.instance.objectNode();
        ObjectNode types = root.putObject("types");
        ArrayNode domainType = types.putArray(TypedData.DOMAIN_TYPE);
        addMembers(domainType, "string", "name", "version");
        addMembers(domainType, "uint256", "chainId");
        ObjectNode values = root.putObject("domain")
                .put("name", domain.name())
                .put("version", domain.version())
                .put("chainId", domain.chainId());
        Address contract = domain.verifyingContract();
        if (contract != null) {
            addMembers(domainType, "address", "verifyingContract");
            values.put("verifyingContract", contract.toString());
        }
        ArrayNode orderType = types.putArray("Order");
        addMembers(orderType, "string", "symbol");
        addMembers(orderType, "uint8", "side");
        if (signsType) {
            addMembers(orderType, "uint8", "type");
        }
        addMembers(orderType, "uint256", "price", "quantity", "nonce", "expiry");
        return root.put("primaryType", "Order");
    }

    private static void addMembers(ArrayNode struct, String type, String... names) {
        for (String name : names) {
            struct.addObject().put("name", name).put("type", type);
        }
    }

    private static void putWord(ByteBuffer struct, long value) {
        struct.position(struct.position() + WORD - Long.BYTES).putLong(value);
    }

    private static int sideCode(Order order) {
        return switch (order.side()) {
            case BUY -> 0;
            case SELL -> 1;
        };
    }

    private static int typeCode(Order order) {
        return switch (order.type()) {
            case LIMIT -> 0;
            case MARKET -> 1;
            case STOP_LIMIT, STOP_MARKET -> throw new IllegalArgumentException("LX's struct has no stop orders");
        };
    }
}
