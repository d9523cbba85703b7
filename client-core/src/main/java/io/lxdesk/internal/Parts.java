package io.lxdesk.internal;

import io.lxdesk.spi.Dialect;

/** What the order path and the connections of one client share. Making it starts no thread. */
final class Parts {
    final Settings settings;
    final Venue venue;
    final Dialect dialect;
    final ClientThread.Registry threads = new ClientThread.Registry();
    final Meters meters = new Meters();
    final Listeners listeners;
    final Auditor auditor;
    final Gatekeeper gatekeeper;
    final Workers workers;
    final Authorizer authorizer;
    final Calls calls;

    Parts(Settings settings) {
        this.settings = settings;
        this.venue = Venue.of(settings);
        this.dialect = venue.dialect();
        this.listeners = new Listeners(settings.listeners, meters);
        this.auditor = new Auditor(settings.audit, listeners);
        this.gatekeeper = new Gatekeeper(settings.gate, venue, listeners);
        this.workers = new Workers(threads, settings.nanoClock);
        OrderSigner signer =
                settings.wallet == null ? null : new OrderSigner(settings, venue, gatekeeper, auditor, workers, meters);
        this.authorizer = new Authorizer(settings, gatekeeper, auditor, workers, signer);
        this.calls = new Calls(settings, gatekeeper, auditor, meters, listeners);
    }

    long nowNs() {
        return settings.nanoClock.getAsLong();
    }
}
