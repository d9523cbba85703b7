package io.lxdesk.sandbox.internal.jsonrpc;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lxdesk.sandbox.internal.server.Outlet;
import io.lxdesk.sandbox.internal.stream.Notice;
import io.lxdesk.sandbox.internal.stream.Subscriber;

/** Sends one connection its notices as {@code lx_subscription} notifications. */
final class Notifier implements Subscriber {
    private final Outlet outlet;

    Notifier(Outlet outlet) {
        this.outlet = outlet;
    }

    @Override
    public void send(Notice notice) {
        ObjectNode notification = Results.object().put("jsonrpc", "2.0").put("method", "lx_subscription");
        notification.set("params", StreamMessages.of(notice));
        outlet.push(notification.toString());
    }

    @Override
    public void flush() {
        outlet.flush();
    }
}
