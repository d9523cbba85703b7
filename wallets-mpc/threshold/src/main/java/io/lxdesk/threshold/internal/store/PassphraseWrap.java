package io.lxdesk.threshold.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lxdesk.threshold.internal.codec.In;
import io.lxdesk.threshold.internal.codec.Out;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.text.Normalizer;
import java.util.Arrays;
import org.bouncycastle.crypto.generators.Argon2BytesGenerator;
import org.bouncycastle.crypto.params.Argon2Parameters;

/** Wraps a data key under a key that Argon2id draws from a passphrase. */
public final class PassphraseWrap implements KeyWrap {
    private static final int MIN_LENGTH = 12;
    private static final int SALT_SIZE = 16;

    /** Argon2id's parameters. */
    public record Cost(int memoryKib, int passes, int lanes) {
        /** RFC 9106's second recommended setting. */
        public static final Cost DEFAULT = new Cost(64 * 1024, 3, 4);

        private static final int MAX_MEMORY_KIB = 1024 * 1024;
        private static final int MAX_PASSES = 16;
        private static final int MAX_LANES = 16;
        private static final int MIN_KIB_PER_LANE = 8;

        /** A header can be authenticated only after its cost has been paid, so the cost is bounded first. */
        void requireAffordable() throws IOException {
            if (lanes < 1
                    || lanes > MAX_LANES
                    || passes < 1
                    || passes > MAX_PASSES
                    || memoryKib < MIN_KIB_PER_LANE * lanes
                    || memoryKib > MAX_MEMORY_KIB) {
                throw new IOException("its Argon2 parameters are out of range: " + memoryKib + " KiB, " + passes
                        + " passes, " + lanes + " lanes");
            }
            if (memoryKib * 1024L > Runtime.getRuntime().maxMemory() / 4 * 3) {
                throw new IOException("Argon2 needs " + memoryKib + " KiB, which this Java heap cannot spare");
            }
        }
    }

    private final byte[] passphrase;
    private final Cost cost;

    /** The cost applies to new wrappings; an old one states its own. */
    public PassphraseWrap(char[] passphrase, Cost cost) {
        // Normalising makes strings, which cannot be wiped, and ASCII has no need of it.
        CharBuffer text = CharBuffer.wrap(passphrase);
        if (text.chars().anyMatch(c -> c > 0x7F)) {
            text = CharBuffer.wrap(Normalizer.normalize(text, Normalizer.Form.NFC));
        }
        if (Character.codePointCount(text, 0, text.length()) < MIN_LENGTH) {
            throw new IllegalArgumentException("a passphrase has at least " + MIN_LENGTH + " characters");
        }
        this.passphrase = utf8(text);
        this.cost = cost;
    }

    private static byte[] utf8(CharBuffer text) {
        byte[] room = new byte[3 * text.length()];
        try {
            ByteBuffer bytes = ByteBuffer.wrap(room);
            if (UTF_8.newEncoder().encode(text, bytes, true).isError()) {
                throw new IllegalArgumentException("the passphrase is not valid Unicode");
            }
            return Arrays.copyOf(room, bytes.position());
        } finally {
            Arrays.fill(room, (byte) 0);
        }
    }

    @Override
    public Kind kind() {
        return Kind.PASSPHRASE;
    }

    @Override
    public byte[] wrap(byte[] dataKey, byte[] context) throws IOException {
        byte[] salt = Gcm.random(SALT_SIZE);
        byte[] key = derive(cost, salt);
        try {
            return new Out()
                    .i32(cost.memoryKib)
                    .i32(cost.passes)
                    .i32(cost.lanes)
                    .raw(salt)
                    .raw(Gcm.seal(key, context, dataKey))
                    .toBytes();
        } finally {
            Arrays.fill(key, (byte) 0);
        }
    }

    @Override
    public byte[] unwrap(byte[] wrapped, byte[] context) throws IOException {
        In in = In.of(wrapped);
        byte[] key = derive(new Cost(in.i32(), in.i32(), in.i32()), in.raw(SALT_SIZE));
        try {
            return Gcm.open(key, context, in.rest()).orElseThrow(() -> new IOException("the passphrase is wrong"));
        } finally {
            Arrays.fill(key, (byte) 0);
        }
    }

    private byte[] derive(Cost stated, byte[] salt) throws IOException {
        stated.requireAffordable();
        Argon2BytesGenerator argon2 = new Argon2BytesGenerator();
        argon2.init(new Argon2Parameters.Builder(Argon2Parameters.ARGON2_id)
                .withVersion(Argon2Parameters.ARGON2_VERSION_13)
                .withMemoryAsKB(stated.memoryKib)
                .withIterations(stated.passes)
                .withParallelism(stated.lanes)
                .withSalt(salt)
                .build());
        byte[] key = new byte[Gcm.KEY_SIZE];
        argon2.generateBytes(passphrase, key);
        return key;
    }
}
