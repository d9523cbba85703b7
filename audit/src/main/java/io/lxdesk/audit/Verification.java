package io.lxdesk.audit;

import java.util.Optional;
import java.util.OptionalLong;

/**
 * What reading a journal found. Immutable; any thread may use one.
 *
 * @param first the first record read: 1, unless earlier ones have expired or a query's start skipped their days
 * @param records the sequence number of the last sound record
 * @param lastHash the hash of that record, in hex; empty if it is no longer kept
 * @param checkpointed the last record that a checkpoint confirms, or zero. Unless the reader was given the key to trust
 *     or checkpoints from elsewhere, that shows nothing: whoever rewrites a journal can sign it with another key.
 * @param adopted how many records were first signed by a later writer than their own, who found them on disk: those
 *     since the last checkpoint before a crash, or from before the journal had a key
 * @param tornTail what a crash has left after the last sound record. It is no fault: none of it had been synced.
 * @param firstBad the first record that is wrong, missing or in doubt; empty if the problem is with none
 * @param problem what is wrong; empty if the journal is intact
 */
public record Verification(
        long first,
        long records,
        String lastHash,
        long checkpointed,
        long adopted,
        Optional<String> tornTail,
        OptionalLong firstBad,
        Optional<String> problem) {
    public boolean isIntact() {
        return problem.isEmpty();
    }
}
