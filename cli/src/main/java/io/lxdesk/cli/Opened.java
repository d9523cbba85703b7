package io.lxdesk.cli;

import io.lxdesk.audit.Journal;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a command has opened, to be closed in the reverse order. */
final class Opened implements AutoCloseable, Consumer<Runnable> {
    private final Deque<Runnable> closers = new ArrayDeque<>();

    @Override
    public void accept(Runnable closer) {
        closers.push(closer);
    }

    /** Null if a process that is trading holds it, or it cannot be opened for another reason, which is passed on. */
    @Nullable
    Journal journal(Optional<AuditBlock> audit, Consumer<String> otherwise) {
        try {
            Optional<Journal> journal = audit.map(AuditBlock::open);
            journal.ifPresent(open -> accept(open::close));
            return journal.orElse(null);
        } catch (UncheckedIOException e) {
            otherwise.accept(String.valueOf(e.getMessage()));
            return null;
        }
    }

    @Override
    public void close() {
        while (!closers.isEmpty()) {
            closers.pop().run();
        }
    }
}
