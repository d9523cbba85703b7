package io.lxdesk.sandbox.internal.engine;

import io.lxdesk.sandbox.internal.auth.Logins;
import io.lxdesk.sandbox.internal.auth.OrderVerifier;
import io.lxdesk.sandbox.internal.stream.Streams;
import io.lxdesk.sandbox.internal.venue.Exchange;
import java.time.Clock;
import java.util.concurrent.Executor;

/** The state behind every dialect and endpoint. Whatever may change it goes through {@link #execute}. */
public final class Engine implements Executor {
    private final Exchange exchange;
    private final Streams streams;
    private final Logins logins;
    private final OrderVerifier verifier;
    private final RateLimit rateLimit;
    private final Clock clock;
    private boolean inTurn;

    public Engine(Exchange exchange, Logins logins, OrderVerifier verifier, RateLimit rateLimit, Clock clock) {
        this.exchange = exchange;
        this.streams = new Streams(exchange, clock);
        this.logins = logins;
        this.verifier = verifier;
        this.rateLimit = rateLimit;
        this.clock = clock;
    }

    public Exchange exchange() {
        return exchange;
    }

    public Streams streams() {
        return streams;
    }

    public Logins logins() {
        return logins;
    }

    public OrderVerifier verifier() {
        return verifier;
    }

    public RateLimit rateLimit() {
        return rateLimit;
    }

    public Clock clock() {
        return clock;
    }

    /** One turn: expires what is due, runs the action, and only then sends the events that it caused. */
    @Override
    public void execute(Runnable action) {
        if (inTurn) {
            // From a user's callback. The turn under way sends the events, after its reply.
            action.run();
            return;
        }
        inTurn = true;
        try {
            exchange.expire();
            streams.flush();
            action.run();
        } finally {
            inTurn = false;
            streams.flush();
        }
    }
}
