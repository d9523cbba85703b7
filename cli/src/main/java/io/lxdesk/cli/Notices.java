package io.lxdesk.cli;

import io.lxdesk.ConnectionListener;
import io.lxdesk.LxException;
import io.lxdesk.OrderUpdate;
import io.lxdesk.TrackedOrder;
import java.util.Queue;
import java.util.concurrent.LinkedBlockingQueue;

/**
 * Lines for standard error that arise on the client's threads, which a slow terminal must not hold up. Any thread may
 * add one, and the command's own thread prints them.
 */
final class Notices implements ConnectionListener {
    private static final int MAX_WAITING_WARNINGS = 1000;

    private final Queue<String> waiting = new LinkedBlockingQueue<>();
    private final SettingNames names;
    private volatile boolean connecting = true;

    Notices(SettingNames names) {
        this.names = names;
    }

    void add(String line) {
        waiting.add(line);
    }

    @Override
    public void onError(LxException error) {
        if (waiting.size() < MAX_WAITING_WARNINGS) {
            add("warning: " + names.reword(error.getMessage()));
        }
    }

    /** Until the client has connected, every update is about an order of an earlier run. */
    void onOrder(OrderUpdate update) {
        TrackedOrder order = update.order();
        if (!connecting || (update.fill().isEmpty() && !order.state().isFinished())) {
            return;
        }
        String news = update.fill()
                .map(fill -> "traded " + fill.quantity().toPlainString()
                        + fill.price()
                                .map(price -> " at " + price.toPlainString())
                                .orElse(""))
                .orElseGet(() -> "ended as " + Words.of(order.state()).replace('_', ' '));
        String id = order.orderId().isEmpty() ? order.clientOrderId() : order.orderId();
        add("Earlier order " + id + " (" + order.order() + ") " + news + ".");
    }

    void connected() {
        connecting = false;
    }

    boolean isEmpty() {
        return waiting.isEmpty();
    }

    void discard() {
        waiting.clear();
    }

    void print(Console console) {
        for (String line = waiting.poll(); line != null; line = waiting.poll()) {
            console.progress(line);
        }
    }
}
