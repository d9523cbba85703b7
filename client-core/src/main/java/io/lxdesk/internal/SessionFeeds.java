package io.lxdesk.internal;

import static java.util.Objects.requireNonNull;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import io.lxdesk.Outcome;
import io.lxdesk.RawRequest;
import io.lxdesk.Reply;
import io.lxdesk.ReplyHandler;
import io.lxdesk.spi.Inbound;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The feeds that one session carries, and its requests about them. Only its I/O thread uses it. */
final class SessionFeeds {
    private static final long FIRST_RETRY_NS = TimeUnit.MILLISECONDS.toNanos(250);
    private static final int MAX_DOUBLINGS = 7;

    private final Parts parts;
    private final int connection;
    private final BiConsumer<RawRequest, ReplyHandler> send;
    private final List<Carried> carried = new ArrayList<>();
    private @Nullable Runnable onStarted;

    /** A feed on this session. */
    private static final class Carried {
        final Feed<?> feed;
        boolean asking;
        int depth;

        Carried(Feed<?> feed) {
            this.feed = feed;
        }
    }

    SessionFeeds(Parts parts, int connection, BiConsumer<RawRequest, ReplyHandler> send) {
        this.parts = parts;
        this.connection = connection;
        this.send = send;
    }

    /** Takes on the feeds that no connection carries, and runs {@code ready} once the venue has answered for each. */
    void start(Runnable ready) {
        onStarted = ready;
        adopt(parts.nowNs());
        checkStarted();
    }

    private void checkStarted() {
        Runnable ready = onStarted;
        if (ready != null && carried.stream().noneMatch(one -> one.asking)) {
            onStarted = null;
            ready.run();
        }
    }

    void tick(long nowNs) {
        for (int i = carried.size() - 1; i >= 0; i--) {
            Carried one = carried.get(i);
            one.feed.age(nowNs);
            if (one.feed.closed && parts.calls.hasPlenty()) {
                drop(one);
            } else if (!one.feed.closed && !one.asking) {
                serve(one, nowNs);
            }
        }
        adopt(nowNs);
    }

    private void serve(Carried one, long nowNs) {
        Feed<?> feed = one.feed;
        boolean tooShallow = one.depth < feed.depth;
        if (!tooShallow) {
            feed.welcome();
        }
        if (!mayAsk(nowNs)) {
            return;
        }
        Feed.Wish wish = tooShallow ? Feed.Wish.RESTART : feed.wish(nowNs);
        if (wish == Feed.Wish.RESTART) {
            unsubscribe(feed);
            subscribe(one);
        } else if (wish == Feed.Wish.MOVE) {
            drop(one);
            parts.feeds.release(feed, nowNs, connection);
        }
    }

    private void adopt(long nowNs) {
        while (parts.feeds.hasOrphans() && carried.size() < parts.dialect.maxSubscriptions() && mayAsk(nowNs)) {
            Feed<?> feed = parts.feeds.claim(connection, nowNs);
            if (feed == null) {
                return;
            }
            Carried one = new Carried(feed);
            // The venue knows a subscription only by its name, so a closed one of that name has to go first.
            List.copyOf(carried).stream().filter(old -> old.feed.closed).forEach(this::drop);
            carried.add(one);
            feed.onAdopted(nowNs);
            subscribe(one);
        }
    }

    // A request that found no slot would end the session, so a flood of cancels is waited out.
    private boolean mayAsk(long nowNs) {
        return parts.calls.hasPlenty() && parts.budget.open.room(nowNs) > 0;
    }

    private void subscribe(Carried one) {
        Feed<?> feed = one.feed;
        one.asking = true;
        one.depth = feed.depth;
        send.accept(parts.dialect.queries().subscribe(feed.channel, feed.symbol, one.depth), reply -> {
            one.asking = false;
            if (carried.contains(one)) {
                answered(one, reply);
            }
            checkStarted();
        });
    }

    private void answered(Carried one, Reply reply) {
        Feed<?> feed = one.feed;
        long nowNs = parts.nowNs();
        if (reply.outcome() == Outcome.ACCEPTED) {
            feed.failures = 0;
            feed.everActive = true;
            feed.active = true;
            feed.onActive(nowNs);
            if (one.depth >= feed.depth) {
                feed.welcome();
            }
            return;
        }
        ErrorCode code = requireNonNull(reply.errorCode());
        LxException why = new LxException(
                code, "cannot subscribe to " + Feed.name(feed.channel, feed.symbol) + ": " + reply.message());
        // Nobody would subscribe to a permanent feed again once the login is mended.
        boolean lasting = reply.outcome() == Outcome.REJECTED
                && code != ErrorCode.RATE_LIMITED
                && code != ErrorCode.MARKET_CLOSED
                && !(feed.isPermanent() && code == ErrorCode.AUTHENTICATION_FAILED);
        if (reply.outcome() == Outcome.REJECTED) {
            letGo(one);
        } else {
            drop(one);
        }
        if (lasting && !feed.everActive) {
            parts.feeds.refuse(feed, why);
        } else {
            if (lasting) {
                // It may be a newcomer's depth that is refused, and the others must not lose their book to it.
                feed.turnAway(why);
            }
            parts.listeners.error(why);
            parts.feeds.release(feed, nowNs + (FIRST_RETRY_NS << Math.min(feed.failures++, MAX_DOUBLINGS)), connection);
        }
    }

    private void drop(Carried one) {
        unsubscribe(one.feed);
        letGo(one);
    }

    private void unsubscribe(Feed<?> feed) {
        send.accept(parts.dialect.queries().unsubscribe(feed.channel, feed.symbol), Call.NO_HANDLER);
    }

    private void letGo(Carried one) {
        carried.remove(one);
        one.feed.active = false;
        one.feed.onInactive();
    }

    void onMessage(Inbound message, byte[] bytes) {
        for (int i = 0; i < carried.size(); i++) {
            Feed<?> feed = carried.get(i).feed;
            if (feed.carries(message.event)) {
                feed.onMessage(message, bytes);
            }
        }
    }

    /** The session has ended, so its feeds go to whichever connection is ready first. */
    void end() {
        onStarted = null;
        for (Carried one : List.copyOf(carried)) {
            letGo(one);
            parts.feeds.release(one.feed, parts.nowNs(), -1);
        }
    }
}
