package io.lxdesk.signing;

import java.math.BigInteger;
import java.util.HexFormat;
import java.util.Objects;
import java.util.Optional;
import org.bouncycastle.util.BigIntegers;
import org.jspecify.annotations.Nullable;

/** A recoverable secp256k1 ECDSA signature, always in its low-s form. Immutable; any thread may use one. */
public final class Signature {
    private static final int LENGTH = 65;
    private static final int V_BASE = 27;

    private final BigInteger r;
    private final BigInteger s;
    private final int recoveryId;

    private Signature(BigInteger r, BigInteger s, int recoveryId) {
        this.r = r;
        this.s = s;
        this.recoveryId = recoveryId;
    }

    /**
     * Makes a signature from its parts. A high {@code s} is mirrored, since venues refuse it.
     *
     * @param recoveryId 0 or 1
     * @throws IllegalArgumentException if a part is out of range
     */
    public static Signature of(BigInteger r, BigInteger s, int recoveryId) {
        if (!Secp256k1.isScalar(r) || !Secp256k1.isScalar(s) || (recoveryId & ~1) != 0) {
            throw new IllegalArgumentException("the signature's r, s or v is out of range");
        }
        BigInteger mirrored = Secp256k1.ORDER.subtract(s);
        return mirrored.compareTo(s) < 0 ? new Signature(r, mirrored, recoveryId ^ 1) : new Signature(r, s, recoveryId);
    }

    /** Reads r, s and v, where v is 0, 1, 27 or 28. */
    public static Signature fromBytes(byte[] bytes) {
        if (bytes.length != LENGTH) {
            throw new IllegalArgumentException("a signature has " + LENGTH + " bytes, not " + bytes.length);
        }
        int v = bytes[LENGTH - 1];
        return of(new BigInteger(1, bytes, 0, 32), new BigInteger(1, bytes, 32, 32), v >= V_BASE ? v - V_BASE : v);
    }

    /** The address whose key signed this 32-byte digest; empty if no key could have. */
    public Optional<Address> recover(byte[] digest) {
        return Secp256k1.recover(digest, r, s, recoveryId).map(Address::ofUncompressed);
    }

    /** Returns r, s and v, where v is 27 or 28. */
    public byte[] toBytes() {
        byte[] bytes = new byte[LENGTH];
        BigIntegers.asUnsignedByteArray(r, bytes, 0, 32);
        BigIntegers.asUnsignedByteArray(s, bytes, 32, 32);
        bytes[LENGTH - 1] = (byte) (V_BASE + recoveryId);
        return bytes;
    }

    /** Returns {@code 0x} and the hex of {@link #toBytes()}. */
    public String toHex() {
        return "0x" + HexFormat.of().formatHex(toBytes());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Signature that && r.equals(that.r) && s.equals(that.s) && recoveryId == that.recoveryId;
    }

    @Override
    public int hashCode() {
        return Objects.hash(r, s, recoveryId);
    }

    /** Leaves the value out: whoever holds a signed order can send it. */
    @Override
    public String toString() {
        return "Signature[redacted]";
    }
}
