package io.lxdesk.threshold.internal.protocol;

import io.lxdesk.threshold.internal.key.PairSeeds;
import io.lxdesk.threshold.internal.math.Curve;
import io.lxdesk.threshold.internal.math.FixedBase;
import io.lxdesk.threshold.internal.math.Hash;
import io.lxdesk.threshold.internal.math.Modulus;
import io.lxdesk.threshold.internal.math.Point;
import io.lxdesk.threshold.internal.math.Scalar;
import io.lxdesk.threshold.internal.math.Secp256k1;
import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The 128 base OTs of one ordered pair, with one message each way. Bob ends with two seeds of each, Alice with one. */
final class BaseOt {
    private static final Curve CURVE = Secp256k1.CURVE;
    private static final int COUNT = PairSeeds.BASE_OTS;
    private static final int POINT = 1 + Modulus.BYTES;

    static final int SLOTS_SIZE = 2 * COUNT * POINT;

    private BaseOt() {}

    static byte[] context(byte[] sid1, int bob, int alice) {
        return Hash.of("ot").add(sid1).add(bob).add(alice).bytes();
    }

    private static Point mask(byte[] context, int index, int slot, byte[] otherSlot) {
        return Hash.of("popf").add(context).add(index).add(slot).add(otherSlot).point();
    }

    private static byte[] transcript(byte[] context, Point offer, byte[] slots) {
        return Hash.of("ot2").add(context).add(offer).add(slots).bytes();
    }

    private static void seed(byte[] transcript, int index, int slot, Point shared, ByteBuffer out) {
        byte[] seed =
                Hash.of("seed").add(transcript).add(index).add(slot).add(shared).bytes();
        out.put(seed);
        Arrays.fill(seed, (byte) 0);
    }

    /** The party with both seeds. */
    static final class Bob {
        final Point offer;
        private final byte[] context;
        private final Scalar y;

        Bob(byte[] context, SecureRandom random) {
            this.context = context;
            this.y = CURVE.randomScalar(random);
            this.offer = CURVE.times(y);
        }

        byte[] seeds(int alice, byte[] slots) {
            List<Point> points = Abort.parse(alice, slots, in -> in.repeat(2 * COUNT, from -> from.point(CURVE)));
            byte[] transcript = transcript(context, offer, slots);
            byte[] seeds = new byte[2 * COUNT * PairSeeds.SEED_SIZE];
            ByteBuffer out = ByteBuffer.wrap(seeds);
            for (int i = 0; i < points.size(); i++) {
                Point sum = points.get(i)
                        .plus(mask(context, i / 2, i % 2, points.get(i ^ 1).toBytes()));
                if (sum.isIdentity()) {
                    Arrays.fill(seeds, (byte) 0);
                    throw new Abort(alice, "sent a base OT whose seed anyone could work out");
                }
                seed(transcript, i / 2, i % 2, sum.times(y), out);
            }
            return seeds;
        }

        void wipe() {
            y.wipe();
        }
    }

    /** The party who chooses. */
    static final class Alice {
        final byte[] slots = new byte[SLOTS_SIZE];
        private final byte[] context;
        private final byte[] choices = new byte[COUNT / Byte.SIZE];
        private final Scalar[] secrets = new Scalar[COUNT];

        Alice(byte[] context, SecureRandom random) {
            this.context = context;
            random.nextBytes(choices);
            for (int index = 0; index < COUNT; index++) {
                int choice = choice(index);
                secrets[index] = CURVE.randomScalar(random);
                // Its logarithm would show which slot is the decoy, and so the choice.
                Scalar decoy = CURVE.randomScalar(random);
                byte[] other = CURVE.times(decoy).toBytes();
                decoy.wipe();
                byte[] chosen = CURVE.times(secrets[index])
                        .minus(mask(context, index, choice, other))
                        .toBytes();
                // Anyone can see how many tries each slot's mask takes, so computing only one would show the choice.
                if (mask(context, index, 1 - choice, chosen).isIdentity()) {
                    throw new IllegalStateException("a hash gave the identity");
                }
                for (int i = 0; i < POINT; i++) {
                    int swap = (chosen[i] ^ other[i]) & -choice;
                    slots[2 * index * POINT + i] = (byte) (chosen[i] ^ swap);
                    slots[(2 * index + 1) * POINT + i] = (byte) (other[i] ^ swap);
                }
                Arrays.fill(chosen, (byte) 0);
                Arrays.fill(other, (byte) 0);
            }
        }

        private int choice(int index) {
            return (choices[index / Byte.SIZE] >> (index % Byte.SIZE)) & 1;
        }

        byte[] choices() {
            return choices.clone();
        }

        byte[] seeds(Point offer) {
            byte[] transcript = transcript(context, offer, slots);
            FixedBase multiples = new FixedBase(offer);
            byte[] seeds = new byte[COUNT * PairSeeds.SEED_SIZE];
            ByteBuffer out = ByteBuffer.wrap(seeds);
            for (int index = 0; index < COUNT; index++) {
                seed(transcript, index, choice(index), multiples.times(secrets[index]), out);
            }
            return seeds;
        }

        void wipe() {
            Arrays.fill(choices, (byte) 0);
            Stream.of(secrets).forEach(Scalar::wipe);
        }
    }
}
