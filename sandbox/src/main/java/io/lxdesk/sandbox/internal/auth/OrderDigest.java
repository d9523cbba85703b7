package io.lxdesk.sandbox.internal.auth;

import io.lxdesk.sandbox.internal.venue.Amounts;
import io.lxdesk.sandbox.internal.venue.OrderTerms;
import io.lxdesk.sandbox.internal.venue.OrderType;
import io.lxdesk.sandbox.internal.venue.Side;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import org.bouncycastle.util.BigIntegers;

/** The EIP-712 digest of an order in the domain "LX DEX", version "1". */
public final class OrderDigest {
    private static final byte[] PREFIX = {0x19, 0x01};
    private static final byte[] DOMAIN_TYPE =
            text("EIP712Domain(string name,string version,uint256 chainId,address verifyingContract)");
    private static final byte[] ORDER_TYPE = text(
            "Order(string symbol,uint8 side,uint8 type,uint256 price,uint256 quantity,uint256 nonce,uint256 expiry)");

    private final byte[] domainSeparator;

    public OrderDigest(long chainId, String contract) {
        domainSeparator = Keccak.hash(
                DOMAIN_TYPE,
                text("LX DEX"),
                text("1"),
                word(BigInteger.valueOf(chainId)),
                word(new BigInteger(contract.substring(2), 16)));
    }

    byte[] of(OrderTerms terms, BigInteger nonce, BigInteger expiryMs) {
        byte[] order = Keccak.hash(
                ORDER_TYPE,
                text(terms.symbol()),
                word(terms.side() == Side.BUY ? BigInteger.ZERO : BigInteger.ONE),
                word(terms.type() == OrderType.LIMIT ? BigInteger.ZERO : BigInteger.ONE),
                scaled(terms.price()),
                scaled(terms.quantity()),
                word(nonce),
                word(expiryMs));
        return Keccak.hash(PREFIX, domainSeparator, order);
    }

    private static byte[] text(String value) {
        return Keccak.hash(value.getBytes(StandardCharsets.UTF_8));
    }

    private static byte[] scaled(BigDecimal amount) {
        return word(amount.movePointRight(Amounts.DECIMALS).toBigIntegerExact());
    }

    private static byte[] word(BigInteger value) {
        return BigIntegers.asUnsignedByteArray(32, value);
    }
}
