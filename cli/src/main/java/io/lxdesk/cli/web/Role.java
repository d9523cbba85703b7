package io.lxdesk.cli.web;

import java.util.Locale;
import java.util.stream.Stream;

/** What a login may do. Every login may view, and neither of the other roles implies the other. */
public enum Role {
    VIEWER,
    /** May hand in votes, which count only if an approver's key signed them. */
    APPROVER,
    /** May work the kill switch. */
    OPERATOR;

    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Throws {@link IllegalArgumentException} that lists the roles. */
    public static Role parse(String word) {
        return Stream.of(values())
                .filter(role -> role.word().equalsIgnoreCase(word))
                .findFirst()
                .orElseThrow(
                        () -> new IllegalArgumentException("'" + word + "' is not one of viewer, approver, operator"));
    }
}
