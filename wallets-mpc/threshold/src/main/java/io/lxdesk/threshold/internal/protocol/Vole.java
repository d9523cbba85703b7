package io.lxdesk.threshold.internal.protocol;

import io.lxdesk.threshold.internal.codec.In;
import io.lxdesk.threshold.internal.key.PairSeeds;
import io.lxdesk.threshold.internal.math.Bits;
import io.lxdesk.threshold.internal.math.Curve;
import io.lxdesk.threshold.internal.math.Hash;
import io.lxdesk.threshold.internal.math.Modulus;
import io.lxdesk.threshold.internal.math.Scalar;
import io.lxdesk.threshold.internal.math.Secp256k1;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/**
 * Random vector oblivious linear evaluation. Alice puts in two scalars, Bob has a random χ, and each gets additive
 * shares of the two products. The loops work on limbs in place, since they are most of a signature's arithmetic.
 */
final class Vole {
    private static final Curve CURVE = Secp256k1.CURVE;
    private static final Modulus Q = CURVE.order;
    private static final int OTS = OtExtension.OTS;
    private static final int INPUTS = 2;

    /** The inputs, and a mask that hides them in the check. */
    private static final int WIDTH = INPUTS + 1;

    static final int ETA_AT = OTS * WIDTH * Modulus.BYTES;
    static final int MU_AT = ETA_AT + Modulus.BYTES;
    static final int MESSAGE_SIZE = MU_AT + Hash.SIZE;

    private Vole() {}

    /** One party's shares of the two products. */
    record Shares(Scalar first, Scalar second) {
        void wipe() {
            first.wipe();
            second.wipe();
        }
    }

    /** Alice's side. Fills {@code message} with V and returns her shares. */
    static Shares asAlice(
            byte[] context, byte[] transcript, long[][] rows, PairSeeds seeds, List<Scalar> inputs, byte[] message) {
        long[] delta = Bits.read(seeds.choices, 0, 2);
        long[][] a = inputs.stream().map(Scalar::limbs).toArray(long[][]::new);
        Pads pads = new Pads(transcript);
        long[][][] zeroPads = new long[OTS][][];
        for (int j = 0; j < OTS; j++) {
            zeroPads[j] = pads.of(j, rows[j]);
            Bits.xor(rows[j], delta, -1);
            long[][] y = pads.of(j, rows[j]);
            for (int e = 0; e < WIDTH; e++) {
                Q.subtract(zeroPads[j][e], y[e], y[e]);
                Q.add(y[e], a[e], y[e]);
                Modulus.encode(y[e], message, (j * WIDTH + e) * Modulus.BYTES);
            }
        }
        long[][] theta = theta(transcript, message);
        Modulus.encode(combine(theta, a), message, ETA_AT);
        System.arraycopy(mu(transcript, j -> combine(theta, zeroPads[j])), 0, message, MU_AT, Hash.SIZE);
        Shares sums = weigh(gadget(context), zeroPads);
        Shares shares = new Shares(sums.first().negated(), sums.second().negated());
        sums.wipe();
        pads.wipe();
        Bits.wipe(delta);
        Bits.wipe(rows);
        Stream.of(zeroPads).forEach(Bits::wipe);
        return shares;
    }

    /** Alice's message V, with every scalar in range. */
    static final class Message {
        private final byte[] bytes;
        private final long[][] scalars = new long[OTS * WIDTH + 1][];

        Message(In in) {
            bytes = in.raw(MESSAGE_SIZE);
            for (int i = 0; i < scalars.length; i++) {
                scalars[i] = Modulus.zero();
                if (!Q.decode(bytes, i * Modulus.BYTES, scalars[i])) {
                    throw new IllegalArgumentException("a scalar is not below the order");
                }
            }
        }
    }

    /** Bob's side, which begins with the OT extension. */
    static final class Bob {
        final OtExtension.Bob extension;
        final Scalar chi;
        private final byte[] context;
        private final Scalar[] gadget;

        Bob(byte[] context, PairSeeds seeds, SecureRandom random) {
            this.context = context;
            this.extension = new OtExtension.Bob(context, seeds, random);
            this.gadget = gadget(context);
            long[] sum = Modulus.zero();
            long[] spare = Modulus.zero();
            for (int j = 0; j < OTS; j++) {
                Q.add(sum, gadget[j].limbs(), spare);
                Modulus.select(Bits.mask(extension.choices, j), spare, sum);
            }
            Bits.wipe(spare);
            this.chi = new Scalar(Q, sum);
        }

        /** Checks that Alice used the same inputs in every OT, and returns his shares. */
        Shares finish(byte[] sid1, Message message, int alice, Guard guard) {
            byte[] transcript = OtExtension.transcript(context, sid1, extension.message);
            Pads pads = new Pads(transcript);
            long[][][] received = new long[OTS][][];
            long[] spare = Modulus.zero();
            for (int j = 0; j < OTS; j++) {
                received[j] = pads.of(j, extension.rows[j]);
                for (int e = 0; e < WIDTH; e++) {
                    Q.add(received[j][e], message.scalars[j * WIDTH + e], spare);
                    Modulus.select(Bits.mask(extension.choices, j), spare, received[j][e]);
                }
            }
            long[][] theta = theta(transcript, message.bytes);
            byte[] expected = mu(transcript, j -> {
                long[] combined = combine(theta, received[j]);
                Q.subtract(combined, message.scalars[OTS * WIDTH], spare);
                Modulus.select(Bits.mask(extension.choices, j), spare, combined);
                return combined;
            });
            try {
                guard.require(
                        alice,
                        "the multiplication's check",
                        () -> MessageDigest.isEqual(expected, Arrays.copyOfRange(message.bytes, MU_AT, MESSAGE_SIZE)));
                return weigh(gadget, received);
            } finally {
                pads.wipe();
                Bits.wipe(spare);
                Stream.of(received).forEach(Bits::wipe);
            }
        }

        void wipe() {
            extension.wipe();
            chi.wipe();
        }
    }

    /** Turns a row of the OT extension into a triple of scalars. */
    static final class Pads {
        private final Hash hash = new Hash();
        private final byte[] transcript;
        private final byte[] row = new byte[OtExtension.COLUMNS / Byte.SIZE];
        private final byte[] wide = new byte[WIDTH * Hash.WIDE_SCALAR];

        Pads(byte[] transcript) {
            this.transcript = transcript;
        }

        long[][] of(int index, long[] bits) {
            Bits.write(bits, row, 0);
            hash.begin("pad").add(transcript).add(index).add(row).into(wide);
            long[][] pad = new long[WIDTH][];
            for (int e = 0; e < WIDTH; e++) {
                pad[e] = Modulus.zero();
                Q.reduce(wide, e * Hash.WIDE_SCALAR, Hash.WIDE_SCALAR, pad[e]);
            }
            return pad;
        }

        void wipe() {
            Arrays.fill(row, (byte) 0);
            Arrays.fill(wide, (byte) 0);
        }
    }

    private static Scalar[] gadget(byte[] context) {
        return Hash.of("gadget").add(context).scalars(CURVE, OTS);
    }

    /** The challenge, in Montgomery form. Without the OT transcript in it, the check could be bypassed. */
    static long[][] theta(byte[] transcript, byte[] message) {
        return Stream.of(
                        Hash.of("theta").add(transcript).add(message, 0, ETA_AT).scalars(CURVE, INPUTS))
                .map(Scalar::montgomeryLimbs)
                .toArray(long[][]::new);
    }

    private static long[] combine(long[][] theta, long[][] triple) {
        long[] sum = triple[INPUTS].clone();
        long[] product = Modulus.zero();
        for (int e = 0; e < INPUTS; e++) {
            Q.multiply(theta[e], triple[e], product);
            Q.add(sum, product, sum);
        }
        Bits.wipe(product);
        return sum;
    }

    private static byte[] mu(byte[] transcript, IntFunction<long[]> combined) {
        byte[] list = new byte[OTS * Modulus.BYTES];
        for (int j = 0; j < OTS; j++) {
            long[] limbs = combined.apply(j);
            Modulus.encode(limbs, list, j * Modulus.BYTES);
            Bits.wipe(limbs);
        }
        byte[] mu = Hash.of("mu").add(transcript).add(list).bytes();
        Arrays.fill(list, (byte) 0);
        return mu;
    }

    private static Shares weigh(Scalar[] gadget, long[][][] triples) {
        long[][] sums = {Modulus.zero(), Modulus.zero()};
        long[] product = Modulus.zero();
        for (int e = 0; e < INPUTS; e++) {
            for (int j = 0; j < OTS; j++) {
                Q.multiply(gadget[j].limbs(), triples[j][e], product);
                Q.add(sums[e], product, sums[e]);
            }
            // Every product came out divided by the radix, so the sum is put right once.
            Q.toMontgomery(sums[e], sums[e]);
        }
        Bits.wipe(product);
        return new Shares(new Scalar(Q, sums[0]), new Scalar(Q, sums[1]));
    }
}
