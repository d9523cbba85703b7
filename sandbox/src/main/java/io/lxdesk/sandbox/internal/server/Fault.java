package io.lxdesk.sandbox.internal.server;

import java.time.Duration;

/** One way to treat a request: whether it is executed, and how its reply travels. */
public final class Fault {
    @FunctionalInterface
    private interface Play {
        void on(Request request, Replies replies);
    }

    static final Fault NONE = new Fault((request, replies) -> request.execute().ifPresent(replies::send));

    /** The intake keeps the request back, and plays it like any other on release. */
    static final Fault HOLD = new Fault(NONE.play);

    private final Play play;

    private Fault(Play play) {
        this.play = play;
    }

    public static Fault dropBefore() {
        return new Fault((request, replies) -> replies.drop());
    }

    public static Fault dropAfter() {
        return new Fault((request, replies) -> {
            request.execute();
            replies.drop();
        });
    }

    public static Fault holdBefore() {
        return HOLD;
    }

    public static Fault lose() {
        return new Fault((request, replies) -> request.execute());
    }

    public static Fault ignore() {
        return new Fault((request, replies) -> {});
    }

    public static Fault delay(Duration delay) {
        return new Fault((request, replies) -> request.execute().ifPresent(reply -> replies.sendAfter(delay, reply)));
    }

    public static Fault withhold() {
        return new Fault((request, replies) -> request.execute().ifPresent(replies::withhold));
    }

    public static Fault duplicate() {
        return new Fault((request, replies) -> request.execute().ifPresent(reply -> {
            replies.send(reply);
            replies.send(reply);
        }));
    }

    public static Fault split() {
        return new Fault((request, replies) -> request.execute().ifPresent(replies::sendSplit));
    }

    public static Fault reject(int code, String message) {
        return new Fault((request, replies) -> request.reject(code, message).ifPresent(replies::send));
    }

    public static Fault rateLimit(Duration retryAfter) {
        return new Fault((request, replies) -> request.rateLimit(retryAfter).ifPresent(replies::send));
    }

    void play(Request request, Replies replies) {
        play.on(request, replies);
    }
}
