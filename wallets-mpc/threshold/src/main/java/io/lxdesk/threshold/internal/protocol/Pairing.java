package io.lxdesk.threshold.internal.protocol;

import io.lxdesk.threshold.internal.codec.In;
import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.key.PairSeeds;
import io.lxdesk.threshold.internal.math.Hash;
import io.lxdesk.threshold.internal.math.Point;
import io.lxdesk.threshold.internal.math.Secp256k1;
import java.security.SecureRandom;
import java.util.Arrays;

/** Sets up the {@link PairSeeds} with one peer during a ceremony: base OTs each way, and a seed for sharing zero. */
final class Pairing {
    private final byte[] sid1;
    private final int self;
    private final int peer;
    private final BaseOt.Bob bob;
    private final BaseOt.Alice alice;
    private final byte[] zeroPart;

    /** What the peer sent. */
    @SuppressWarnings("ArrayRecordComponent") // It only carries them.
    record Message(Point offer, byte[] slots, byte[] zeroPart) {
        static Message read(In in) {
            return new Message(in.point(Secp256k1.CURVE), in.raw(BaseOt.SLOTS_SIZE), in.raw(Hash.SIZE));
        }

        void wipe() {
            Arrays.fill(zeroPart, (byte) 0);
        }
    }

    Pairing(byte[] sid1, int self, int peer, SecureRandom random) {
        this.sid1 = sid1;
        this.self = self;
        this.peer = peer;
        this.bob = new BaseOt.Bob(BaseOt.context(sid1, self, peer), random);
        this.alice = new BaseOt.Alice(BaseOt.context(sid1, peer, self), random);
        this.zeroPart = Opening.randomBytes(random);
    }

    void write(Out out) {
        out.point(bob.offer).raw(alice.slots).raw(zeroPart);
    }

    PairSeeds finish(Message theirs) {
        byte[] offered = bob.seeds(peer, theirs.slots());
        byte[] zeroSeed = Hash.of("zseed")
                .add(sid1)
                .add(self < peer ? zeroPart : theirs.zeroPart())
                .add(self < peer ? theirs.zeroPart() : zeroPart)
                .bytes();
        return new PairSeeds(alice.choices(), alice.seeds(theirs.offer()), offered, zeroSeed);
    }

    void wipe() {
        bob.wipe();
        alice.wipe();
        Arrays.fill(zeroPart, (byte) 0);
    }
}
