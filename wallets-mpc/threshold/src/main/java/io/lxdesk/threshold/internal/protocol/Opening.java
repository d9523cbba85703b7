package io.lxdesk.threshold.internal.protocol;

import static java.util.Objects.requireNonNull;

import io.lxdesk.threshold.internal.codec.In;
import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.key.KeyConf;
import io.lxdesk.threshold.internal.key.Terms;
import io.lxdesk.threshold.internal.math.Hash;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The first round's nonces and commitments, and sid1, the hash of them all that each later message echoes. */
final class Opening {
    private final byte[] sid0;
    private final SortedMap<Integer, byte[]> nonces = new TreeMap<>();
    private final SortedMap<Integer, byte[]> commitments = new TreeMap<>();
    private byte @Nullable [] sid1;

    Opening(byte[] sid0) {
        this.sid0 = sid0;
    }

    /** Starts sid0. The request's own fields follow. */
    static Hash request(
            String protocol, Terms terms, @Nullable KeyConf conf, List<Integer> participants, byte[] requestId) {
        return Hash.of("sid0")
                .add(protocol)
                .add(terms.curve().name)
                .add(terms.keyId())
                .add(conf == null ? new byte[0] : conf.hash())
                .addIntegers(participants)
                .add(requestId);
    }

    static byte[] randomBytes(SecureRandom random) {
        byte[] bytes = new byte[Hash.SIZE];
        random.nextBytes(bytes);
        return bytes;
    }

    void put(int party, byte[] nonce, byte[] commitment) {
        nonces.put(party, nonce);
        commitments.put(party, commitment);
    }

    /** Reads a party's nonce and commitment. */
    Opening read(int party, In in) {
        put(party, in.raw(Hash.SIZE), in.raw(Hash.SIZE));
        return this;
    }

    Out write(int party) {
        return new Out().raw(nonce(party)).raw(requireNonNull(commitments.get(party)));
    }

    byte[] nonce(int party) {
        return requireNonNull(nonces.get(party));
    }

    /** Only once every party's are in. */
    byte[] sid1() {
        if (sid1 == null) {
            sid1 = Hash.of("sid1")
                    .add(sid0)
                    .addAll(nonces.values())
                    .addAll(commitments.values())
                    .bytes();
        }
        return sid1;
    }

    /**
     * Comes before every other check. A peer with another sid1 may be honest, and would fail those through no fault.
     */
    void requireEchoes(Map<Integer, byte[]> received) {
        received.forEach((peer, message) -> {
            if (message.length < Hash.SIZE) {
                throw new Abort(peer, "sent a malformed message: it is too short");
            }
            if (!MessageDigest.isEqual(Arrays.copyOf(message, Hash.SIZE), sid1())) {
                throw new Abort("the nodes did not all see the same first round");
            }
        });
    }

    void requireOpens(int party, byte[] commitment) {
        if (!MessageDigest.isEqual(commitment, commitments.get(party))) {
            throw new Abort(party, "did not open its commitment");
        }
    }
}
