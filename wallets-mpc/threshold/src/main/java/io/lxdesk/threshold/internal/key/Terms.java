package io.lxdesk.threshold.internal.key;

import io.lxdesk.threshold.KeyScheme;
import io.lxdesk.threshold.internal.codec.In;
import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.math.Curve;
import io.lxdesk.threshold.internal.math.Edwards25519;
import io.lxdesk.threshold.internal.math.Hash;
import io.lxdesk.threshold.internal.math.Secp256k1;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * Who holds a key in one epoch, and how many of them it takes to sign. An administrator asks for these, and a
 * {@link KeyConf} is what comes of it.
 *
 * @param roster each party's pinned identity, by its id
 */
public record Terms(String keyId, KeyScheme scheme, int epoch, int threshold, SortedMap<Integer, String> roster) {
    private static final Pattern KEY_ID = Pattern.compile("[a-z0-9][a-z0-9-]{0,63}");

    public Terms {
        if (!KEY_ID.matcher(keyId).matches() || epoch < 1) {
            throw new IllegalArgumentException(
                    "a key id is up to 64 lower-case letters, digits and hyphens, and epochs start at 1");
        }
        if (threshold < 2 || threshold > roster.size()) {
            throw new IllegalArgumentException(
                    "the threshold must be from 2 to the number of nodes, " + roster.size() + ", not " + threshold);
        }
        roster = Collections.unmodifiableSortedMap(new TreeMap<>(roster));
        Parties.check(roster.keySet());
        roster.values().forEach(Pins::publicKeyOf);
        if (Set.copyOf(roster.values()).size() < roster.size()) {
            throw new IllegalArgumentException("one identity would hold two shares");
        }
    }

    public Curve curve() {
        return scheme == KeyScheme.ED25519 ? Edwards25519.CURVE : Secp256k1.CURVE;
    }

    public List<Integer> ids() {
        return List.copyOf(roster.keySet());
    }

    /** Whether the other has the same roster and threshold. */
    public boolean hasHoldersOf(Terms other) {
        return threshold == other.threshold && roster.equals(other.roster);
    }

    /** Adds the epoch, the threshold and the roster. */
    public Hash addTo(Hash hash) {
        return hash.add(epoch)
                .add(threshold)
                .addAll(roster.entrySet().stream()
                        .map(member -> new Out()
                                .i32(member.getKey())
                                .raw(Pins.publicKeyOf(member.getValue()))
                                .toBytes())
                        .toList());
    }

    public void write(Out out) {
        out.text(keyId).text(scheme.name()).i32(epoch).i32(threshold).integers(roster.keySet());
        roster.values().forEach(out::text);
    }

    public static Terms read(In in) {
        String keyId = in.text();
        KeyScheme scheme = KeyScheme.valueOf(in.text());
        int epoch = in.i32();
        int threshold = in.i32();
        SortedMap<Integer, String> roster = new TreeMap<>();
        Parties.read(in).forEach(id -> roster.put(id, in.text()));
        return new Terms(keyId, scheme, epoch, threshold, roster);
    }
}
