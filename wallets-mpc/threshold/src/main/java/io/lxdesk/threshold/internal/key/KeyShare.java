package io.lxdesk.threshold.internal.key;

import static java.util.Objects.requireNonNull;

import io.lxdesk.threshold.KeyScheme;
import io.lxdesk.threshold.internal.codec.In;
import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.math.Scalar;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * One party's secrets for one epoch. A session works on a {@link #copyFor copy}: were the seeds wiped under it, it
 * would mask its share with zeros.
 */
public final class KeyShare {
    public final KeyConf conf;
    public final int id;
    public final Scalar secret;
    private final SortedMap<Integer, PairSeeds> pairs;

    public KeyShare(KeyConf conf, int id, Scalar secret, Map<Integer, PairSeeds> pairs) {
        this.conf = conf;
        this.id = id;
        this.secret = secret;
        this.pairs = new TreeMap<>(pairs);
    }

    public PairSeeds seedsWith(int peer) {
        return requireNonNull(pairs.get(peer), "there are no seeds for that peer");
    }

    /** A ban is the absence of the peer's seeds, so nothing but new ones can lift it. */
    public List<Integer> banned() {
        return conf.terms.scheme() != KeyScheme.ECDSA
                ? List.of()
                : Parties.without(conf.terms.ids(), id).stream()
                        .filter(peer -> !pairs.containsKey(peer))
                        .toList();
    }

    public void ban(int peer) {
        PairSeeds seeds = pairs.remove(peer);
        if (seeds != null) {
            seeds.wipe();
        }
    }

    public KeyShare copyFor(Collection<Integer> peers) {
        Map<Integer, PairSeeds> copies = new HashMap<>();
        pairs.forEach((peer, seeds) -> {
            if (peers.contains(peer)) {
                copies.put(peer, seeds.copy());
            }
        });
        return new KeyShare(conf, id, secret.copy(), copies);
    }

    public void wipe() {
        secret.wipe();
        pairs.values().forEach(PairSeeds::wipe);
    }

    public void write(Out out) {
        conf.write(out);
        out.i32(id).scalar(conf.terms.curve(), secret).integers(pairs.keySet());
        pairs.values().forEach(seeds -> seeds.write(out));
    }

    public static KeyShare read(In in) {
        KeyConf conf = KeyConf.read(in);
        int id = in.i32();
        Scalar secret = in.scalar(conf.terms.curve());
        Map<Integer, PairSeeds> pairs = new HashMap<>();
        Parties.read(in).forEach(peer -> pairs.put(peer, PairSeeds.read(in)));
        return new KeyShare(conf, id, secret, pairs);
    }
}
