package io.lxdesk.sandbox.internal.stream;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One connection's interest in one topic. */
final class Subscription {
    private final Subscriber subscriber;
    private final Topic topic;
    private @Nullable Notice last;
    private boolean ended;

    Subscription(Subscriber subscriber, Topic topic) {
        this.subscriber = subscriber;
        this.topic = topic;
    }

    Subscriber subscriber() {
        return subscriber;
    }

    Topic topic() {
        return topic;
    }

    Optional<Notice> lastSent() {
        return Optional.ofNullable(last);
    }

    void send(Notice notice) {
        if (!ended) {
            last = notice;
            subscriber.send(notice);
        }
    }

    void end() {
        ended = true;
    }
}
