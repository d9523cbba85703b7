package io.lxdesk.threshold.internal.key;

import io.lxdesk.threshold.internal.codec.In;
import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.math.Hash;
import java.util.Arrays;
import java.util.List;

/** What one ECDSA party shares with one peer for an epoch. All of it is as secret as the share. */
public final class PairSeeds {
    public static final int BASE_OTS = 128;
    public static final int SEED_SIZE = Hash.SIZE;

    /** As Alice: which seed of each of the peer's pairs this party has. */
    public final byte[] choices;

    /** As Alice: those seeds. */
    public final byte[] chosen;

    /** As Bob: both seeds of each pair. */
    public final byte[] offered;

    public final byte[] zeroSeed;

    public PairSeeds(byte[] choices, byte[] chosen, byte[] offered, byte[] zeroSeed) {
        this.choices = choices;
        this.chosen = chosen;
        this.offered = offered;
        this.zeroSeed = zeroSeed;
    }

    public PairSeeds copy() {
        return new PairSeeds(choices.clone(), chosen.clone(), offered.clone(), zeroSeed.clone());
    }

    public void wipe() {
        List.of(choices, chosen, offered, zeroSeed).forEach(secret -> Arrays.fill(secret, (byte) 0));
    }

    void write(Out out) {
        out.raw(choices).raw(chosen).raw(offered).raw(zeroSeed);
    }

    static PairSeeds read(In in) {
        return new PairSeeds(
                in.raw(BASE_OTS / Byte.SIZE),
                in.raw(BASE_OTS * SEED_SIZE),
                in.raw(2 * BASE_OTS * SEED_SIZE),
                in.raw(SEED_SIZE));
    }
}
