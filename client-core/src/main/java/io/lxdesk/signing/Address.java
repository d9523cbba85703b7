package io.lxdesk.signing;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A 20-byte account or contract address. Immutable; any thread may use one. */
public final class Address {
    private static final int LENGTH = 20;
    private static final Pattern FORM = Pattern.compile("0x[0-9a-fA-F]{40}");

    private final byte[] bytes;

    // The policy looks an address up for every signed order.
    private final int hashCode;

    private Address(byte[] bytes) {
        this.bytes = bytes;
        this.hashCode = Arrays.hashCode(bytes);
    }

    /**
     * Reads {@code 0x} and 40 hex digits.
     *
     * @throws IllegalArgumentException if it is not that, or if its letters are of mixed case and fail the EIP-55
     *     checksum
     */
    public static Address parse(String text) {
        if (!FORM.matcher(text).matches()) {
            // The text is left out: a private key pasted in the wrong place looks much like this.
            throw new IllegalArgumentException("an address is 0x and 40 hex digits");
        }
        String digits = text.substring(2);
        Address address = new Address(HexFormat.of().parseHex(digits));
        boolean oneCase =
                digits.equals(digits.toLowerCase(Locale.ROOT)) || digits.equals(digits.toUpperCase(Locale.ROOT));
        if (!oneCase && !address.toString().equals(text)) {
            throw new IllegalArgumentException(text + " fails its EIP-55 checksum, so it is probably mistyped");
        }
        return address;
    }

    /**
     * The address of a secp256k1 public key, given as 33 compressed or 65 uncompressed bytes.
     *
     * @throws IllegalArgumentException if they are not a point of the curve
     */
    public static Address ofPublicKey(byte[] publicKey) {
        return ofUncompressed(Secp256k1.uncompressed(publicKey));
    }

    static Address ofUncompressed(byte[] uncompressed) {
        byte[] hash = Keccak.hash(Arrays.copyOfRange(uncompressed, 1, uncompressed.length));
        return new Address(Arrays.copyOfRange(hash, hash.length - LENGTH, hash.length));
    }

    public byte[] toBytes() {
        return bytes.clone();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Address that && Arrays.equals(bytes, that.bytes);
    }

    @Override
    public int hashCode() {
        return hashCode;
    }

    /** The EIP-55 form. */
    @Override
    public String toString() {
        String digits = HexFormat.of().formatHex(bytes);
        String hash = HexFormat.of().formatHex(Keccak.hash(digits.getBytes(US_ASCII)));
        StringBuilder text = new StringBuilder("0x");
        for (int i = 0; i < digits.length(); i++) {
            text.append(hash.charAt(i) >= '8' ? Character.toUpperCase(digits.charAt(i)) : digits.charAt(i));
        }
        return text.toString();
    }
}
