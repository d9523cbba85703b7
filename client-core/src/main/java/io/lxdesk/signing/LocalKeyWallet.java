package io.lxdesk.signing;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.lxdesk.spi.OwnerOnly;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bouncycastle.util.BigIntegers;

/**
 * A wallet whose whole key is in this process's memory. <b>For development only:</b> whoever reads the heap or the
 * key file owns the key, and the arithmetic is not constant-time. Any thread may use one; it signs on the calling
 * thread.
 */
public final class LocalKeyWallet implements WalletAdapter {
    private static final Pattern KEY = Pattern.compile("(?:0x)?([0-9a-fA-F]{64})");
    private static final int MAX_FILE_SIZE = 1024;

    private final BigInteger privateKey;
    private final Address address;

    private LocalKeyWallet(BigInteger privateKey) {
        this.privateKey = privateKey;
        this.address = Address.ofPublicKey(Secp256k1.publicKey(privateKey));
    }

    /** Makes a new random key. */
    public static LocalKeyWallet generate() {
        BigInteger largest = Secp256k1.ORDER.subtract(BigInteger.ONE);
        return new LocalKeyWallet(BigIntegers.createRandomInRange(BigInteger.ONE, largest, new SecureRandom()));
    }

    /** Takes a secp256k1 private key as 64 hex digits, with or without {@code 0x}. */
    public static LocalKeyWallet fromHex(String privateKey) {
        Matcher matcher = KEY.matcher(privateKey);
        BigInteger key = matcher.matches() ? new BigInteger(matcher.group(1), 16) : BigInteger.ZERO;
        if (!Secp256k1.isScalar(key)) {
            throw new IllegalArgumentException("not a secp256k1 private key of 64 hex digits");
        }
        return new LocalKeyWallet(key);
    }

    /** Reads a file that holds only what {@link #fromHex} takes. */
    public static LocalKeyWallet load(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] content = in.readNBytes(MAX_FILE_SIZE + 1);
            return fromHex(content.length > MAX_FILE_SIZE ? "" : new String(content, US_ASCII).strip());
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(file + ": " + e.getMessage(), e);
        }
    }

    /** Writes the key, unencrypted, to a new file that only its owner can read. It never replaces a file. */
    public void saveUnencrypted(Path file) throws IOException {

        String hex = HexFormat.of().formatHex(BigIntegers.asUnsignedByteArray(32, privateKey));
        OwnerOnly.create(file, ("0x" + hex + "\n").getBytes(UTF_8));
    }

    /** Another key that follows from this one: the Keccak-256 hash of a tag, the key and the index, from 1 on. */
    public LocalKeyWallet derive(int index) {
        if (index < 1) {
            throw new IllegalArgumentException("a derived account's index is 1 or more, not " + index);
        }
        byte[] tag = "lxdesk.account.v1".getBytes(US_ASCII);
        byte[] hash = Keccak.hash(ByteBuffer.allocate(tag.length + 32 + Integer.BYTES)
                .put(tag)
                .put(BigIntegers.asUnsignedByteArray(32, privateKey))
                .putInt(index)
                .array());
        return fromHex(HexFormat.of().formatHex(hash));
    }

    @Override
    public String custody() {
        return "local";
    }

    @Override
    public Address address() {
        return address;
    }

    @Override
    public CompletableFuture<Signature> sign(SignRequest request) {
        return CompletableFuture.completedFuture(
                Secp256k1.sign(privateKey, request.message().digest()));
    }

    @Override
    public String toString() {
        return "LocalKeyWallet[" + address + "]";
    }
}
