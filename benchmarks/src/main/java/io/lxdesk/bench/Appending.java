package io.lxdesk.bench;

import io.lxdesk.audit.CheckpointKey;
import io.lxdesk.audit.Journal;
import io.lxdesk.audit.JournalBuilder;
import io.lxdesk.audit.JournalKeys;
import io.lxdesk.spi.AuditEvent;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import net.openhft.chronicle.bytes.Bytes;
import net.openhft.chronicle.bytes.SyncMode;
import net.openhft.chronicle.queue.ChronicleQueue;
import net.openhft.chronicle.queue.ExcerptAppender;

/** A chained journal record beside a bare Chronicle append of the same size. */
final class Appending {
    // The record below: a header of 22, five numbers of 9, text and bytes of 87 with 3 for each of five, a hash of 32.
    private static final int RECORD_SIZE = 22 + 5 * 9 + 87 + 5 * 3 + 32;

    private Appending() {}

    private static AuditEvent event() {
        return new AuditEvent()
                .begin(AuditKind.SEND)
                .set(AuditField.TRACE, 1L << 60)
                .set(AuditField.SYMBOL, "BTC-USD")
                .set(AuditField.SIDE, "buy")
                .set(AuditField.OPERATION, "fire")
                .set(AuditField.CLIENT_ORDER_ID, "lx-12345")
                .set(AuditField.PRICE, Contender.ORDER.priceUnits())
                .set(AuditField.QUANTITY, Contender.ORDER.quantityUnits())
                .set(AuditField.NONCE, 1_772_445_600_000_000L)
                .set(AuditField.EXPIRY_MS, 1_772_445_900_000L)
                .set(AuditField.SIGNATURE, new byte[65]);
    }

    static void measure(Budget budget, Path scratch, Figures figures) throws Exception {
        System.err.println("Timing journal appends");
        AuditEvent event = event();
        // The journal opens first, because that switches off Chronicle's usage reporting.
        try (Journal journal = Journal.builder(scratch.resolve("chained"))
                        .checkpoints(CheckpointKey.generate())
                        .open();
                ChronicleQueue queue = ChronicleQueue.singleBuilder(scratch.resolve("bare"))
                        .syncMode(SyncMode.NONE)
                        .build();
                ExcerptAppender appender = queue.createAppender()) {
            // Native memory, from which Chronicle copies fastest.
            Bytes<?> bytes = Bytes.wrapForRead(ByteBuffer.allocateDirect(RECORD_SIZE));
            Repeated chained = new Repeated(64, () -> {
                journal.append(event);
                return journal;
            });
            Repeated bare = new Repeated(64, () -> {
                appender.writeBytes(bytes);
                return appender;
            });
            // Short turns, since these write hundreds of megabytes a second.
            new Budget(budget.slice().dividedBy(5), 3 * budget.warmUpRounds(), budget.rounds())
                    .interleave(List.of(chained, bare));
            figures.put("append_over_chronicle", chained.ns() / bare.ns());
            figures.put("append_ns", chained.ns());
        }
        JournalKeys keys = JournalKeys.of("bench", new byte[32]);
        figures.put(
                "append_encrypted_ns",
                alone(budget, Journal.builder(scratch.resolve("sealed")).encrypt(keys)));
        figures.put(
                "append_synced_ns",
                alone(budget, Journal.builder(scratch.resolve("synced")).syncBeforeSend(true)));
    }

    private static double alone(Budget budget, JournalBuilder builder) throws Exception {
        AuditEvent event = event();
        try (Journal journal = builder.open()) {
            Repeated appends = new Repeated(8, () -> {
                journal.append(event);
                return journal;
            });
            new Budget(budget.slice().dividedBy(5), 6 * budget.warmUpRounds(), budget.rounds())
                    .interleave(List.of(appends));
            return appends.ns();
        }
    }
}
