package io.lxdesk.threshold.internal.protocol;

import io.lxdesk.threshold.internal.key.PairSeeds;
import io.lxdesk.threshold.internal.math.Bits;
import io.lxdesk.threshold.internal.math.Hash;
import java.security.SecureRandom;
import java.util.Arrays;

/** Stretches a pair's base OTs into fresh ones: SoftSpokenOT with one-bit blocks, and its check on columns. */
final class OtExtension {
    /** The ξ of the paper, raised as its corrections require. It is part of what {@link Hash#VERSION} names. */
    static final int OTS = 512;

    static final int COLUMNS = PairSeeds.BASE_OTS;

    /** A column has 128 bits more than there are OTs. They hide the rest in the check, and are then dropped. */
    static final int WORDS = (OTS + 128) / Long.SIZE;

    static final int COLUMN_SIZE = WORDS * Long.BYTES;
    static final int FOLD_SIZE = 16;
    static final int FOLDS_AT = COLUMNS * COLUMN_SIZE;
    static final int MESSAGE_SIZE = FOLDS_AT + (1 + COLUMNS) * FOLD_SIZE;

    private OtExtension() {}

    /** Bob's own nonce keeps his streams fresh, whatever the others do. */
    static byte[] context(byte[] sid0, int bob, int alice, byte[] bobsNonce) {
        return Hash.of("pair").add(sid0).add(bob).add(alice).add(bobsNonce).bytes();
    }

    /** The τ that keys the pads. With sid1 in it, Alice's are fresh even if Bob repeats himself. */
    static byte[] transcript(byte[] context, byte[] sid1, byte[] message) {
        return Hash.of("ote").add(context).add(sid1).add(message).bytes();
    }

    static long[] stream(byte[] context, int column, byte[] seeds, int seedIndex) {
        byte[] bytes = Hash.of("prg")
                .add(context)
                .add(column)
                .add(seeds, seedIndex * PairSeeds.SEED_SIZE, PairSeeds.SEED_SIZE)
                .into(new byte[COLUMN_SIZE]);
        long[] words = Bits.read(bytes, 0, WORDS);
        Arrays.fill(bytes, (byte) 0);
        return words;
    }

    static long[] challenge(byte[] context, byte[] message) {
        return Bits.read(
                Hash.of("chk").add(context).add(message, 0, FOLDS_AT).into(new byte[OTS / Byte.SIZE]),
                0,
                OTS / Long.SIZE);
    }

    /** Bob's side: his random choices β, his rows, and the message E. */
    static final class Bob {
        final byte[] message = new byte[MESSAGE_SIZE];
        final long[] choices;
        final long[][] rows;

        Bob(byte[] context, PairSeeds seeds, SecureRandom random) {
            byte[] bits = new byte[COLUMN_SIZE];
            random.nextBytes(bits);
            choices = Bits.read(bits, 0, WORDS);
            Arrays.fill(bits, (byte) 0);
            long[][] columns = new long[COLUMNS][];
            for (int l = 0; l < COLUMNS; l++) {
                columns[l] = stream(context, l, seeds.offered, 2 * l);
                long[] masked = stream(context, l, seeds.offered, 2 * l + 1);
                Bits.xor(masked, columns[l], -1);
                Bits.xor(masked, choices, -1);
                Bits.write(masked, message, l * COLUMN_SIZE);
            }
            long[] challenge = challenge(context, message);
            Bits.write(Bits.fold(choices, challenge), message, FOLDS_AT);
            for (int l = 0; l < COLUMNS; l++) {
                Bits.write(Bits.fold(columns[l], challenge), message, FOLDS_AT + (1 + l) * FOLD_SIZE);
            }
            rows = Bits.transpose(columns, OTS);
            Bits.wipe(columns);
        }

        void wipe() {
            Bits.wipe(choices);
            Bits.wipe(rows);
        }
    }

    /** Alice's side: checks Bob's message and returns her rows, each of which is his plus his choice times her Δ. */
    static long[][] rowsForAlice(byte[] context, PairSeeds seeds, byte[] message, int bob, Guard guard) {
        long[] delta = Bits.read(seeds.choices, 0, 2);
        long[] challenge = challenge(context, message);
        long[] foldedChoices = Bits.read(message, FOLDS_AT, 2);
        long[][] columns = new long[COLUMNS][];
        long[] mismatch = new long[1];
        try {
            for (int l = 0; l < COLUMNS; l++) {
                long chose = Bits.mask(delta, l);
                columns[l] = stream(context, l, seeds.chosen, l);
                Bits.xor(columns[l], Bits.read(message, l * COLUMN_SIZE, WORDS), chose);
                long[] difference = Bits.fold(columns[l], challenge);
                Bits.xor(difference, Bits.read(message, FOLDS_AT + (1 + l) * FOLD_SIZE, 2), -1);
                Bits.xor(difference, foldedChoices, chose);
                mismatch[0] |= difference[0] | difference[1];
            }
            guard.require(bob, "the OT extension's check", () -> mismatch[0] == 0);
            return Bits.transpose(columns, OTS);
        } finally {
            Bits.wipe(columns);
            Bits.wipe(delta, mismatch);
        }
    }
}
