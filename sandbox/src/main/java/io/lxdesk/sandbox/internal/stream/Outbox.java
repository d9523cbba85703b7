package io.lxdesk.sandbox.internal.stream;

import java.util.ArrayDeque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;

/** Notices that wait for the end of the call that caused them, so that its reply goes first. */
final class Outbox {
    /** A notice and who is due it. */
    record Delivery(Notice notice, List<Subscription> audience) {}

    private final StreamFaults faults;
    private final Queue<List<Delivery>> events = new ArrayDeque<>();

    Outbox(StreamFaults faults) {
        this.faults = faults;
    }

    void post(Notice notice, List<Subscription> audience) {
        post(List.of(new Delivery(notice, audience)));
    }

    /** Posts one event, which topics may number differently. */
    void post(List<Delivery> event) {
        for (Delivery delivery : event) {
            if (!delivery.audience().isEmpty()) {
                events.add(event);
                return;
            }
        }
    }

    void flush() {
        if (events.isEmpty()) {
            return;
        }
        Set<Subscriber> written = new LinkedHashSet<>();
        while (!events.isEmpty()) {
            List<Delivery> event = events.remove();
            if (faults.discards(event.get(0).notice().feed())) {
                continue;
            }
            for (Delivery delivery : event) {
                Notice notice = faults.tamper(delivery.notice());
                for (Subscription subscription : delivery.audience()) {
                    subscription.send(notice);
                    written.add(subscription.subscriber());
                }
            }
        }
        written.forEach(Subscriber::flush);
    }
}
