package io.lxdesk.audit;

import java.util.Optional;

/**
 * What reading a journal found. Immutable; any thread may use one.
 *
 * @param records how many records are sound, counting from the first
 * @param lastHash the hash of the last of those, in hex. Kept elsewhere, it shows whether they were rewritten later.
 * @param problem what is wrong after them; empty if the journal is intact
 */
public record Verification(long records, String lastHash, Optional<String> problem) {
    public boolean isIntact() {
        return problem.isEmpty();
    }
}
