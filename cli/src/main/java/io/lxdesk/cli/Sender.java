package io.lxdesk.cli;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxClient;
import io.lxdesk.LxException;
import io.lxdesk.Order;
import io.lxdesk.OrderAck;
import io.lxdesk.OrderRef;
import io.lxdesk.OrderStatus;
import io.lxdesk.Outcome;
import java.time.Duration;

/** Places orders one at a time, and does what is safe to get a definite answer for each. */
final class Sender {
    private static final int MAX_ATTEMPTS = 5;
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(60);
    private static final Duration RECONNECT_WAIT = Duration.ofSeconds(3);

    private final LxClient client;
    private final Console console;

    Sender(LxClient client, Console console) {
        this.client = client;
        this.console = console;
    }

    OrderReport place(Order order) throws InterruptedException {
        for (int attempt = 1; ; attempt++) {
            try {
                awaitConnection();
                if (!console.stop.maySend()) {
                    return OrderReport.notSent(order.toString(), "interrupted");
                }
                return OrderReport.accepted(order.toString(), client.place(order));
            } catch (LxException e) {
                if (e.outcome() == Outcome.UNKNOWN) {
                    return lookUp(order, e);
                }
                Duration pause = e.retryAfter().orElse(Duration.ofSeconds(1));
                if (e.code() != ErrorCode.RATE_LIMITED
                        || attempt == MAX_ATTEMPTS
                        || pause.compareTo(LONGEST_PAUSE) > 0) {
                    return OrderReport.failed(order.toString(), e);
                }
                console.progress("The venue is limiting the rate; waiting " + pause.toMillis() + " ms.");
                console.stop.pause(pause);
            }
        }
    }

    /** An order that is not found may yet arrive, so only finding it settles anything. */
    private OrderReport lookUp(Order order, LxException unknown) throws InterruptedException {
        String id = unknown.clientOrderId().orElseThrow();
        console.progress("No definite answer (" + unknown.getMessage() + "); asking the venue about " + id + ".");
        try {
            awaitConnection();
            OrderAck found = client.getOrder(OrderRef.byClientOrderId(order.symbol(), id));
            if (found.status() != OrderStatus.REJECTED) {
                return OrderReport.accepted(order.toString(), found);
            }
            console.progress("The venue lists " + id + " as rejected.");
        } catch (LxException e) {
            console.progress("That did not settle it: " + e.getMessage());
        }
        return OrderReport.failed(order.toString(), unknown);
    }

    private void awaitConnection() throws InterruptedException {
        long startNs = System.nanoTime();
        while (client.poolStatus().active() == 0 && System.nanoTime() - startNs < RECONNECT_WAIT.toNanos()) {
            Thread.sleep(10);
        }
    }
}
