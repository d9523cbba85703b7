package io.lxdesk.sandbox.internal.jsonrpc;

import com.fasterxml.jackson.databind.JsonNode;
import io.lxdesk.sandbox.internal.engine.Engine;
import io.lxdesk.sandbox.internal.stream.Feed;
import io.lxdesk.sandbox.internal.stream.Subscriber;
import io.lxdesk.sandbox.internal.stream.Topic;

/** {@code lx_subscribe} and {@code lx_unsubscribe} for one connection. */
final class StreamMethods {
    private final Engine engine;
    private final Subscriber subscriber;
    private final Runnable requireLogin;
    private boolean closed;

    StreamMethods(Engine engine, Subscriber subscriber, Runnable requireLogin) {
        this.engine = engine;
        this.subscriber = subscriber;
        this.requireLogin = requireLogin;
    }

    JsonNode subscribe(Params params) {
        params.allowOnly("channel", "market", "depth");
        Feed feed = feed(params);
        if (feed == Feed.ORDERS) {
            requireLogin.run();
        }
        String id = engine.streams().subscribe(subscriber, new Topic(feed, symbol(feed, params), depth(feed, params)));
        if (closed) {
            // The request outlived its socket, and nothing else would end this subscription.
            closed();
        }
        return Results.object().put("subscriptionId", id);
    }

    JsonNode unsubscribe(Params params) {
        params.allowOnly("channel", "market");
        Feed feed = feed(params);
        engine.streams().subscriptions().remove(subscriber, new Topic(feed, symbol(feed, params), 0));
        return Results.object();
    }

    void closed() {
        closed = true;
        engine.streams().subscriptions().removeAll(subscriber);
    }

    private static Feed feed(Params params) {
        String name = params.text("channel");
        return Feed.named(name).orElseThrow(() -> Params.invalid("unknown channel " + name));
    }

    private String symbol(Feed feed, Params params) {
        if (feed == Feed.ORDERS && !params.has("market")) {
            return "";
        }
        return engine.exchange().book(params.text("market")).market().symbol();
    }

    private static int depth(Feed feed, Params params) {
        if (feed != Feed.ORDERBOOK) {
            if (params.has("depth")) {
                throw Params.invalid("only the orderbook channel takes a depth");
            }
            return 0;
        }
        int depth = params.integer("depth", 20, 5, 100);
        if (!Topic.DEPTHS.contains(depth)) {
            throw Params.invalid("depth must be one of " + Topic.DEPTHS);
        }
        return depth;
    }
}
