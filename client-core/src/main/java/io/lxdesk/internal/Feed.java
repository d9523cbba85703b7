package io.lxdesk.internal;

import io.lxdesk.spi.Inbound;
import io.lxdesk.spi.StreamEvent;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One stream of the venue, shared by all who listen to it. One session carries it at a time, and only that session's
 * thread calls it. {@link Feeds} hands it on under a lock.
 */
abstract class Feed<T> {
    /** What a feed wants of the session that carries it. */
    enum Wish {
        NOTHING,
        /** To be subscribed again, for a new snapshot. */
        RESTART,
        /** To be tried on another connection. */
        MOVE
    }

    final String channel;
    final String symbol;
    final Audience<T> audience;

    /** The deepest book that a listener wants. */
    volatile int depth;

    /** What each listener wants, under the lock of {@link Feeds}. */
    private final List<Integer> depths = new ArrayList<>();

    volatile boolean active;
    volatile boolean closed;

    boolean everActive;
    int failures;

    /** While no session carries it: when it may be taken, and the connection that should leave it to the others. */
    long retryAtNs;

    int lastConnection = -1;

    Feed(String channel, String symbol, Listeners listeners) {
        this.channel = channel;
        this.symbol = symbol;
        this.audience = new Audience<>("a listener to " + name(channel, symbol), listeners);
    }

    static String name(String channel, String symbol) {
        return symbol.isEmpty() ? channel : channel + " " + symbol;
    }

    final void want(int levels) {
        depths.add(levels);
        depth = Collections.max(depths);
    }

    final void stopWanting(int levels) {
        depths.remove(Integer.valueOf(levels));
        depth = depths.isEmpty() ? depth : Collections.max(depths);
    }

    /** Fails the subscriptions that are still waiting for this feed. */
    final void turnAway(Throwable why) {
        audience.members().forEach(member -> member.agreed.completeExceptionally(why));
    }

    final boolean carries(StreamEvent event) {
        return (symbol.isEmpty() || symbol.contentEquals(event.symbol)) && channel.contentEquals(event.channel);
    }

    abstract void onMessage(Inbound message, byte[] bytes);

    /** A session has taken it on. */
    void onAdopted(long nowNs) {}

    /** The venue has agreed to the subscription. */
    void onActive(long nowNs) {}

    /** Its session has let it go. */
    void onInactive() {}

    /** Time has passed. */
    void age(long nowNs) {}

    /** Asked only when the wish can be met, so it may be forgotten once told. */
    Wish wish(long nowNs) {
        return Wish.NOTHING;
    }

    /** What a listener that joins a running feed should hear first, if anything. */
    @Nullable
    T greeting() {
        return null;
    }

    /** Whether the client needs it though nobody listens. */
    boolean isPermanent() {
        return false;
    }

    /** Tells the listeners that have joined since the last call that the feed is running. */
    final void welcome() {
        List<Audience<T>.Member> members = audience.members();
        for (int i = 0; i < members.size(); i++) {
            Audience<T>.Member member = members.get(i);
            if (!member.agreed.isDone()) {
                T greeting = greeting();
                if (greeting != null) {
                    member.tell(greeting);
                }
                member.agreed.complete(member);
            }
        }
    }
}
