package io.lxdesk.sandbox.internal.stream;

/** One connection's interest in one topic. */
final class Subscription {
    private final Subscriber subscriber;
    private final Topic topic;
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

    void send(Notice notice) {
        if (!ended) {
            subscriber.send(notice);
        }
    }

    void end() {
        ended = true;
    }
}
