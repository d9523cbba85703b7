package io.lxdesk.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.Collectors;
import org.bouncycastle.asn1.x9.X9ECParameters;
import org.bouncycastle.crypto.digests.KeccakDigest;
import org.bouncycastle.crypto.ec.CustomNamedCurves;
import org.bouncycastle.math.ec.ECPoint;

/** Signs limit buys that the recorded vectors lack. Its keys are not secret. */
final class Wallet {
    /** The address of the private key 1. */
    static final String ADDRESS = "0x7e5f4552091a69125d5dfcb7b8c2659029395bdf";

    private static final X9ECParameters CURVE = CustomNamedCurves.getByName("secp256k1");
    private static final long EXPIRY_MS = Peer.NOW_MS + 1000;

    private Wallet() {}

    static ObjectNode signBid(ObjectNode request, String symbol, long price, long quantity, long nonce) {
        String domain = hash(text("EIP712Domain(string name,string version,uint256 chainId,address verifyingContract)")
                + text("LX DEX")
                + text("1")
                + words(Sandbox.CHAIN_ID)
                + "0".repeat(24)
                + Sandbox.CONTRACT.substring(2));
        String order = hash(text("Order(string symbol,uint8 side,uint8 type,uint256 price,uint256 quantity,"
                        + "uint256 nonce,uint256 expiry)")
                + text(symbol)
                + words(0, 0, price * 100_000_000, quantity * 100_000_000, nonce, EXPIRY_MS));
        // With 1 as both the private key and k, R is the generator and s is the digest plus r.
        ECPoint point = CURVE.getG().normalize();
        BigInteger r = point.getAffineXCoord().toBigInteger();
        BigInteger s = new BigInteger(hash("1901" + domain + order), 16).add(r).mod(CURVE.getN());
        BigInteger low = s.min(CURVE.getN().subtract(s));
        return request.put("nonce", nonce)
                .put("expiry", EXPIRY_MS)
                .put("signature", "0x%064x%064x%x".formatted(r, low, low.equals(s) ? 27 : 28));
    }

    private static String words(long... values) {
        return Arrays.stream(values).mapToObj("%064x"::formatted).collect(Collectors.joining());
    }

    private static String text(String value) {
        return hash(HexFormat.of().formatHex(value.getBytes(UTF_8)));
    }

    private static String hash(String hex) {
        byte[] bytes = HexFormat.of().parseHex(hex);
        byte[] hash = new byte[32];
        KeccakDigest digest = new KeccakDigest(256);
        digest.update(bytes, 0, bytes.length);
        digest.doFinal(hash, 0);
        return HexFormat.of().formatHex(hash);
    }
}
