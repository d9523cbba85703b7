package io.lxdesk;

import java.util.Optional;

/**
 * A change to one of the client's orders. Immutable; any thread may use one.
 *
 * @param order as it stands after the change
 * @param fill present if the change is a fill. Each fill is in exactly one update.
 */
public record OrderUpdate(TrackedOrder order, Optional<Fill> fill) {}
