package io.lxdesk.audit;

import java.util.List;

/**
 * The records of one order, with those of its approvals, custody, amendments and cancels. Immutable; any thread may use
 * one.
 *
 * @param trace of the order's own records, in hex
 * @param records oldest first
 * @param complete false if there are more than the first 10,000
 */
public record OrderStory(String trace, List<JournalRecord> records, boolean complete) {
    public OrderStory {
        records = List.copyOf(records);
    }
}
