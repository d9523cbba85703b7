package io.lxdesk.threshold.internal.protocol;

import static java.util.Objects.requireNonNull;

import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.key.KeyShare;
import io.lxdesk.threshold.internal.key.Parties;
import io.lxdesk.threshold.internal.math.Curve;
import io.lxdesk.threshold.internal.math.Scalar;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * One signer's side of FROST. Its nonces are made for this session and end with it, so none can be used twice. The
 * result is its share, for {@link FrostKey#combine}.
 */
public final class Frost implements Protocol<byte[]> {
    private final KeyShare share;
    private final FrostKey key;
    private final Curve curve;
    private final List<Integer> peers;
    private final byte[] message;
    private final byte[] sid0;
    private final Scalar hiding;
    private final Scalar binding;
    private final FrostRound.Commitment commitment;
    private boolean wiped;

    /** The session takes the share over, and wipes it. */
    public Frost(
            KeyShare share,
            FrostKey key,
            List<Integer> signers,
            byte[] requestId,
            byte[] message,
            SecureRandom random) {
        if (!share.conf.equals(key.conf) || !key.conf.checkSigners(signers).contains(share.id)) {
            share.wipe();
            throw new IllegalArgumentException("node " + share.id + " is not among the signers of this epoch");
        }
        this.share = share;
        this.key = key;
        this.curve = key.suite.curve();
        this.peers = Parties.without(signers, share.id);
        this.message = message.clone();
        this.sid0 = Opening.request("frost", key.conf.terms, key.conf, signers, requestId)
                .add(key.point)
                .add(message)
                .bytes();
        this.hiding = newNonce(random);
        this.binding = newNonce(random);
        this.commitment = new FrostRound.Commitment(curve.times(hiding), curve.times(binding));
    }

    private Scalar newNonce(SecureRandom random) {
        byte[] input = new Out()
                .raw(Opening.randomBytes(random))
                .scalar(curve, share.secret)
                .toBytes();
        Scalar nonce = key.suite.toScalar("nonce", input);
        Arrays.fill(input, (byte) 0);
        return nonce;
    }

    @Override
    public byte[] sessionId() {
        return sid0.clone();
    }

    @Override
    public int self() {
        return share.id;
    }

    @Override
    public List<Integer> peers() {
        return peers;
    }

    @Override
    public int rounds() {
        return 1;
    }

    @Override
    public Map<Integer, byte[]> round(int number, Map<Integer, byte[]> received) {
        return peers.stream()
                .collect(Collectors.toMap(
                        peer -> peer, peer -> commitment.write(new Out()).toBytes()));
    }

    @Override
    public byte[] finish(Map<Integer, byte[]> received) {
        if (wiped) {
            throw new Abort("the nonces have been used");
        }
        try {
            SortedMap<Integer, FrostRound.Commitment> all = new TreeMap<>(Map.of(share.id, commitment));
            peers.forEach(peer -> all.put(
                    peer,
                    Abort.parse(
                            peer, requireNonNull(received.get(peer)), in -> FrostRound.Commitment.read(curve, in))));
            FrostRound round = new FrostRound(key, all, message);
            return commitment
                    .write(new Out())
                    .raw(round.view())
                    .scalar(curve, round.respond(share.id, hiding, binding, share.secret))
                    .toBytes();
        } finally {
            wipe();
        }
    }

    @Override
    public void wipe() {
        wiped = true;
        hiding.wipe();
        binding.wipe();
        share.wipe();
    }
}
