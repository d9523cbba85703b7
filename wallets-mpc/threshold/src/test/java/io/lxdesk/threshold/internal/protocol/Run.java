package io.lxdesk.threshold.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import io.lxdesk.threshold.internal.math.Curve;
import io.lxdesk.threshold.internal.math.Secp256k1;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Runs parties against each other in memory. Nobody hears of another's abort, so each reaches its own checks. */
final class Run<T> {
    /** Stands for a dishonest sender: it may put anything in place of a message's body. */
    interface Cheat {
        Cheat NONE = Envelope::body;

        byte[] alter(Envelope message);

        static Cheat of(int from, int round, UnaryOperator<byte[]> change) {
            return message ->
                    message.from() == from && message.round() == round ? change.apply(message.body()) : message.body();
        }

        default Cheat onlyTo(int victim) {
            return message -> message.to() == victim ? alter(message) : message.body();
        }
    }

    final SortedMap<Integer, T> results = new TreeMap<>();
    final SortedMap<Integer, Abort> aborts = new TreeMap<>();
    final List<Envelope> delivered = new ArrayList<>();

    Run(List<? extends Protocol<T>> parties) {
        this(parties, Cheat.NONE);
    }

    Run(List<? extends Protocol<T>> parties, Cheat cheat) {
        Map<Integer, Session<T>> sessions = new TreeMap<>();
        Deque<Envelope> queue = new ArrayDeque<>();
        parties.forEach(party -> sessions.put(party.self(), new Session<>(party)));
        sessions.values().forEach(session -> session.advance(queue::add));
        while (!queue.isEmpty()) {
            Envelope sent = queue.remove();
            byte[] body = cheat.alter(sent);
            delivered.add(with(sent, body.clone()));
            Session<T> session = sessions.get(sent.to());
            try {
                session.offer(with(sent, body));
                session.advance(queue::add);
                Optional.ofNullable(session.result()).ifPresent(result -> results.put(sent.to(), result));
            } catch (Abort e) {
                aborts.put(sent.to(), e);
            }
        }
    }

    static Envelope with(Envelope message, byte[] body) {
        return new Envelope(message.sessionId(), message.round(), message.from(), message.to(), body);
    }

    /** A negative offset counts from the end. */
    static UnaryOperator<byte[]> put(int offset, byte[] bytes) {
        return body -> {
            System.arraycopy(bytes, 0, body, Math.floorMod(offset, body.length), bytes.length);
            return body;
        };
    }

    static UnaryOperator<byte[]> flip(int offset) {
        return body -> {
            body[Math.floorMod(offset, body.length)] ^= 1;
            return body;
        };
    }

    static List<UnaryOperator<byte[]>> wrongLengths() {
        return List.of(
                body -> new byte[0],
                body -> Arrays.copyOf(body, body.length - 1),
                body -> Arrays.copyOf(body, body.length + 1));
    }

    /** The identity, a point off the curve and an unreduced one; for Ed25519 also one of order four. */
    static List<byte[]> badPoints(Curve curve) {
        Stream<String> hex = curve instanceof Secp256k1
                ? Stream.of("00".repeat(33), "02" + "00".repeat(31) + "05", "02" + "ff".repeat(32))
                : Stream.of("01" + "00".repeat(31), "02" + "00".repeat(31), "ff".repeat(32), "00".repeat(32));
        return hex.map(HexFormat.of()::parseHex).toList();
    }

    /** The order itself, the least number that is no scalar. */
    static byte[] badScalar(Curve curve) {
        byte[] bytes = curve.encode(curve.scalar(1).negated());
        bytes[curve instanceof Secp256k1 ? 31 : 0]++;
        return bytes;
    }

    byte[] message(int round, int from, int to) {
        return delivered.stream()
                .filter(sent -> sent.round() == round && sent.from() == from && sent.to() == to)
                .findFirst()
                .orElseThrow()
                .body();
    }

    SortedMap<Integer, T> completed() {
        assertThat(aborts).isEmpty();
        assertThat(results).isNotEmpty();
        return results;
    }

    void assertAborts(int victim, int culprit, String why) {
        assertFails(Abort.class, victim, culprit, why);
    }

    void assertFails(Class<? extends Abort> kind, int victim, int culprit, String why) {
        assertThat(aborts.get(victim)).isExactlyInstanceOf(kind).hasMessageContaining(why);
        assertThat(aborts.get(victim).culprit()).isEqualTo(culprit);
    }
}
