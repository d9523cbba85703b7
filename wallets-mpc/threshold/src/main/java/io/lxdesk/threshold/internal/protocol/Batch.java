package io.lxdesk.threshold.internal.protocol;

import static java.util.Objects.requireNonNull;

import io.lxdesk.threshold.internal.codec.In;
import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.math.Hash;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;

/** Runs several instances of a protocol among the same parties in one exchange. If one aborts, all do. */
public final class Batch<T> implements Protocol<List<T>> {
    private final List<? extends Protocol<T>> parts;
    private final Protocol<T> first;

    public Batch(List<? extends Protocol<T>> parts) {
        this.parts = parts;
        this.first = parts.get(0);
    }

    /** If one part cannot be made, those before it are wiped. */
    public static <T> Batch<T> of(int count, IntFunction<? extends Protocol<T>> part) {
        List<Protocol<T>> parts = new ArrayList<>();
        try {
            while (parts.size() < count) {
                parts.add(part.apply(parts.size()));
            }
            return new Batch<>(parts);
        } catch (RuntimeException e) {
            parts.forEach(Protocol::wipe);
            throw e;
        }
    }

    @Override
    public byte[] sessionId() {
        return Hash.of("batch")
                .addAll(parts.stream().map(Protocol::sessionId).toList())
                .bytes();
    }

    @Override
    public int self() {
        return first.self();
    }

    @Override
    public List<Integer> peers() {
        return first.peers();
    }

    @Override
    public int rounds() {
        return first.rounds();
    }

    @Override
    public Map<Integer, byte[]> round(int number, Map<Integer, byte[]> received) {
        List<Map<Integer, byte[]>> sent = new ArrayList<>();
        each(received, (part, messages) -> sent.add(part.round(number, messages)));
        Map<Integer, byte[]> joined = new TreeMap<>();
        for (int peer : peers()) {
            Out out = new Out();
            sent.forEach(messages -> out.sized(requireNonNull(messages.get(peer))));
            joined.put(peer, out.toBytes());
        }
        return joined;
    }

    @Override
    public List<T> finish(Map<Integer, byte[]> received) {
        List<T> results = new ArrayList<>();
        try {
            each(received, (part, messages) -> results.add(part.finish(messages)));
            return results;
        } catch (RuntimeException e) {
            discard(results);
            throw e;
        }
    }

    @Override
    public void discard(List<T> results) {
        results.forEach(first::discard);
    }

    private void each(Map<Integer, byte[]> received, BiConsumer<Protocol<T>, Map<Integer, byte[]>> step) {
        Map<Integer, List<byte[]>> split = new TreeMap<>();
        received.forEach((peer, message) ->
                split.put(peer, Abort.parse(peer, message, in -> in.repeat(parts.size(), In::sized))));
        for (int i = 0; i < parts.size(); i++) {
            int index = i;
            Map<Integer, byte[]> messages = new TreeMap<>();
            split.forEach((peer, pieces) -> messages.put(peer, pieces.get(index)));
            step.accept(parts.get(index), messages);
        }
    }

    @Override
    public void wipe() {
        parts.forEach(Protocol::wipe);
    }
}
