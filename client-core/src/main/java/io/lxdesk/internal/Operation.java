package io.lxdesk.internal;

/** What a request is for. */
enum Operation {
    PLACE("place"),
    PRESIGN("presign"),
    FIRE("fire"),
    CANCEL("cancel"),
    GET_ORDER("get_order"),
    REQUEST("request"),
    /** The client's own login and market query, which the journal does not hear of. */
    SETUP("setup");

    final String label;

    Operation(String label) {
        this.label = label;
    }

    boolean answersWithOrder() {
        return this != REQUEST && this != SETUP;
    }
}
