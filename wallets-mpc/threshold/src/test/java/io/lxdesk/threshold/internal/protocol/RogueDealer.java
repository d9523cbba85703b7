package io.lxdesk.threshold.internal.protocol;

import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.math.Curve;
import io.lxdesk.threshold.internal.math.Hash;
import io.lxdesk.threshold.internal.math.Scalar;
import io.lxdesk.threshold.internal.math.SeededRandom;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Party 3 in a ceremony without OTs, written apart from {@link Dealing}. It is honest until a test sets a field. */
final class RogueDealer implements Protocol<Dealing.Result> {
    static final int ID = 3;

    List<Scalar> polynomial;

    /** What it opens to party 1, if that is not what it committed to. */
    List<Scalar> polynomialForOne;

    int proveAs = ID;
    byte[] proveIn;

    private final Protocol<Dealing.Result> honest;
    private final Curve curve;
    private final SeededRandom random = new SeededRandom(3);
    private final byte[] nonce = random.bytes(32);
    private final byte[] chainPart = random.bytes(32);
    private final byte[] salt = random.bytes(32);
    private final List<Protocol<Dealing.Result>> parties;

    /** The plan's parties are 1, 2 and 3. */
    RogueDealer(DealingPlan plan, Keys old) {
        this.parties = Keys.dealings(plan, old, 1);
        this.honest = parties.set(ID - 1, this);
        this.curve = plan.terms().curve();
        this.polynomial = randomPolynomial(plan.terms().threshold());
    }

    List<Scalar> randomPolynomial(int size) {
        return Stream.generate(() -> curve.randomScalar(random)).limit(size).toList();
    }

    Run<Dealing.Result> run() {
        return new Run<>(parties);
    }

    @Override
    public Map<Integer, byte[]> round(int number, Map<Integer, byte[]> received) {
        byte[] commitment = Hash.of("comF")
                .add(sessionId())
                .add(ID)
                .addAll(polynomial.stream()
                        .map(value -> curve.times(value).toBytes())
                        .toList())
                .add(chainPart)
                .add(salt)
                .bytes();
        if (number == 1) {
            return new TreeMap<>(Map.of(
                    1,
                    new Out().raw(nonce).raw(commitment).toBytes(),
                    2,
                    new Out().raw(nonce).raw(commitment).toBytes()));
        }
        Out nonces = new Out();
        Out commitments = new Out();
        received.values().forEach(message -> {
            nonces.raw(Arrays.copyOf(message, 32));
            commitments.raw(Arrays.copyOfRange(message, 32, 64));
        });
        byte[] sid1 = Hash.of("sid1")
                .add(sessionId())
                .add(nonces.raw(nonce).toBytes())
                .add(commitments.raw(commitment).toBytes())
                .bytes();
        return new TreeMap<>(Map.of(
                1,
                open(sid1, 1, polynomialForOne == null ? polynomial : polynomialForOne),
                2,
                open(sid1, 2, polynomial)));
    }

    private byte[] open(byte[] sid1, int peer, List<Scalar> opened) {
        Scalar w = curve.scalar(77);
        Scalar e = Hash.of("pok")
                .add(proveIn == null ? sid1 : proveIn)
                .add(proveAs)
                .add(curve.times(opened.get(0)))
                .add(curve.times(w))
                .scalar(curve);
        Scalar share = curve.scalar(0);
        for (int degree = 0; degree < opened.size(); degree++) {
            share = share.plus(opened.get(degree).times(curve.scalar((int) Math.pow(peer, degree))));
        }
        return new Out()
                .raw(sid1)
                .list(opened, (value, out) -> out.point(curve.times(value)))
                .raw(chainPart)
                .raw(salt)
                .point(curve.times(w))
                .scalar(curve, w.plus(e.times(opened.get(0))))
                .scalar(curve, share)
                .toBytes();
    }

    @Override
    public Dealing.Result finish(Map<Integer, byte[]> received) {
        return null;
    }

    @Override
    public byte[] sessionId() {
        return honest.sessionId();
    }

    @Override
    public int self() {
        return ID;
    }

    @Override
    public List<Integer> peers() {
        return honest.peers();
    }

    @Override
    public int rounds() {
        return 2;
    }

    @Override
    public void wipe() {}
}
