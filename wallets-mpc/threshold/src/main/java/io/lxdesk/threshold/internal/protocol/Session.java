package io.lxdesk.threshold.internal.protocol;

import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Feeds a protocol its messages, in whatever order they come, and runs each round once. Any thread may {@link #offer},
 * which is quick; the other methods take turns.
 */
public final class Session<T> {
    private final Protocol<T> protocol;
    private final byte[] id;
    private final List<Map<Integer, byte[]>> inbox = new ArrayList<>();
    private int roundsRun;
    private volatile boolean ended;

    /** Set by {@link #offer}, which must not wait for a running round and so cannot wipe. */
    private volatile boolean aborted;

    private @Nullable T result;

    public Session(Protocol<T> protocol) {
        this.protocol = protocol;
        this.id = protocol.sessionId();
        for (int round = 0; round <= protocol.rounds(); round++) {
            inbox.add(new ConcurrentHashMap<>());
        }
    }

    /**
     * Files a message whose sender the link has authenticated. Returns false if it is dropped, as foreign or repeated.
     *
     * @throws Abort if the sender gave up, or sent two different messages for one round
     */
    public boolean offer(Envelope message) {
        if (ended
                || aborted
                || !Arrays.equals(message.sessionId(), id)
                || message.to() != protocol.self()
                || !protocol.peers().contains(message.from())
                || message.round() < 0
                || message.round() > protocol.rounds()) {
            return false;
        }
        if (message.round() == Envelope.GAVE_UP) {
            aborted = true;
            throw new Abort("node " + message.from() + " gave up the session");
        }
        byte[] earlier = inbox.get(message.round()).putIfAbsent(message.from(), message.body());
        boolean conflicts = earlier != null && !MessageDigest.isEqual(earlier, message.body());
        // If the session ended meanwhile, the earlier message may be zeros by now, and this one missed the wipe.
        if (ended) {
            Arrays.fill(message.body(), (byte) 0);
            return false;
        }
        if (conflicts) {
            aborted = true;
            throw new Abort(message.from(), "sent two different messages for round " + message.round());
        }
        return earlier == null;
    }

    /** Runs the rounds whose messages are all there, and passes on what they send. After an abort it only wipes. */
    public synchronized void advance(Consumer<Envelope> send) {
        try {
            while (!ended
                    && !aborted
                    && (roundsRun == 0
                            || inbox.get(roundsRun).size() == protocol.peers().size())) {
                // Sorted, so that which of several cheats is named does not depend on timing.
                Map<Integer, byte[]> received = new TreeMap<>(inbox.get(roundsRun));
                if (roundsRun == protocol.rounds()) {
                    result = protocol.finish(received);
                    end();
                } else {
                    int round = ++roundsRun;
                    protocol.round(round, received)
                            .forEach((to, body) -> send.accept(new Envelope(id, round, protocol.self(), to, body)));
                }
            }
            if (aborted) {
                end();
            }
        } catch (RuntimeException e) {
            end();
            throw e;
        }
    }

    /** Null until the last round has been checked. */
    public synchronized @Nullable T result() {
        return result;
    }

    public synchronized void end() {
        if (!ended) {
            ended = true;
            protocol.wipe();
            inbox.forEach(round -> round.values().forEach(body -> Arrays.fill(body, (byte) 0)));
        }
    }
}
