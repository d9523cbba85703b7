package io.lxdesk.audit.internal;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import net.openhft.chronicle.bytes.Bytes;
import net.openhft.chronicle.queue.ExcerptTailer;
import net.openhft.chronicle.queue.RollCycles;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueue;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueueBuilder;
import net.openhft.chronicle.wire.DocumentContext;

/** How the journal's Chronicle queue is laid out, for its writer and its readers. */
final class Queues {
    private Queues() {}

    static SingleChronicleQueue open(Path directory, boolean readOnly) {
        return SingleChronicleQueueBuilder.binary(directory)
                .rollCycle(RollCycles.FAST_DAILY)
                .readOnly(readOnly)
                .build();
    }

    /** One file for each UTC day. */
    static List<Path> files(Path directory) throws IOException {
        try (Stream<Path> all = Files.list(directory)) {
            return all.filter(file -> file.toString().endsWith(SingleChronicleQueue.SUFFIX))
                    .toList();
        }
    }

    static Optional<byte[]> next(ExcerptTailer tailer) {
        try (DocumentContext entry = tailer.readingDocument()) {
            if (!entry.isPresent()) {
                return Optional.empty();
            }
            Bytes<?> bytes = requireNonNull(entry.wire()).bytes();
            if (bytes.readRemaining() > RecordFormat.MAX_RECORD_SIZE) {
                throw new IllegalArgumentException("it is too long to be a record");
            }
            return Optional.of(bytes.toByteArray());
        }
    }
}
