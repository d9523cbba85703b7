package io.lxdesk.audit.internal;

import io.lxdesk.spi.AuditEvent;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleConsumer;

/**
 * A journal, and what its reader was given.
 *
 * @param trusted the public keys whose checkpoints count; empty if none was given
 * @param checkpoints files of checkpoints that were kept elsewhere
 * @param progress hears fractions from 0 to 1
 */
public record Source(
        Path directory, Keyring keys, Set<String> trusted, List<Path> checkpoints, DoubleConsumer progress) {
    /** Tests a record, given its time in nanoseconds since 1970. */
    public interface Filter {
        boolean matches(AuditEvent event, long epochNanos);
    }
}
