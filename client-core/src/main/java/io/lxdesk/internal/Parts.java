package io.lxdesk.internal;

import io.lxdesk.spi.Dialect;

/** What the order path and the connections of one client share. Making it starts no thread. */
final class Parts {
    final Settings settings;
    final Venue venue;
    final Dialect dialect;
    final Abilities abilities;
    final ClientThread.Registry threads = new ClientThread.Registry();
    final Meters meters = new Meters();
    final EntryTable table;
    final Listeners listeners;
    final Auditor auditor;
    final Gatekeeper gatekeeper;
    final Workers workers;
    final Lanes lanes;
    final Approvals approvals = new Approvals(this);
    final Authorizer authorizer;
    final Login login;
    final Budget budget;
    final OrderUpdates updates;
    final Merge merge;
    final Amendments amendments;
    final Tracker tracker;
    final OpenOrders openOrders;
    final Feeds feeds;
    final Calls calls;

    Parts(Settings settings) {
        this.settings = settings;
        this.venue = Venue.of(settings);
        this.dialect = venue.dialect();
        this.abilities = venue.abilities();
        this.table = new EntryTable(settings.maxOpenOrders);
        this.listeners = new Listeners(settings.listeners, meters, table);
        this.auditor = new Auditor(settings.audit, settings.name, listeners);
        this.gatekeeper = new Gatekeeper(settings.gate, venue, listeners, meters);
        this.workers = new Workers(threads, settings.nanoClock);
        this.lanes = new Lanes(settings, venue);
        this.login = new Login(settings, dialect, listeners);
        this.budget = new Budget(settings, dialect);
        this.updates = new OrderUpdates(settings, listeners);
        // Each of these reads only what is set above it while it is made.
        this.authorizer = new Authorizer(this);
        this.merge = new Merge(this);
        this.amendments = new Amendments(this);
        this.tracker = new Tracker(this);
        this.openOrders = new OpenOrders(this);
        this.feeds = new Feeds(this);
        this.calls = new Calls(this);
    }

    long nowNs() {
        return settings.nanoClock.getAsLong();
    }
}
