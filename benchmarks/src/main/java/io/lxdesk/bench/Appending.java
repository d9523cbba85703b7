package io.lxdesk.bench;

import io.lxdesk.audit.CheckpointKey;
import io.lxdesk.audit.Journal;
import io.lxdesk.audit.JournalBuilder;
import io.lxdesk.audit.JournalKeys;
import io.lxdesk.spi.AuditEvent;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import net.openhft.chronicle.bytes.Bytes;
import net.openhft.chronicle.bytes.SyncMode;
import net.openhft.chronicle.core.io.BackgroundResourceReleaser;
import net.openhft.chronicle.queue.ChronicleQueue;
import net.openhft.chronicle.queue.ExcerptAppender;

/** A chained journal record beside a bare Chronicle append of the same size. */
final class Appending {
    // The record below: a header of 22, five numbers of 9, text and bytes of 87 with 3 for each of five, a hash of 32.
    private static final int RECORD_SIZE = 22 + 5 * 9 + 87 + 5 * 3 + 32;

    private static final int WARM_UP_STAGES = 3;
    private static final int MAX_ROUNDS = 60;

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
        Path home = scratch.resolve("appends");
        JournalBuilder signed = Journal.builder(home.resolve("chained")).checkpoints(CheckpointKey.generate());
        Result plain = stages(budget, home, signed, budget.equals(Budget.FULL) ? 7 : 3);
        figures.put("append_over_chronicle", plain.chainedNs() / plain.bareNs());
        figures.put("append_ns", plain.chainedNs());
        figures.put("append_bare_ns", plain.bareNs());
        JournalBuilder sealed = signed.encrypt(JournalKeys.of("bench", new byte[32]));
        figures.put("append_encrypted_ns", stages(budget, home, sealed, 1).chainedNs());
        figures.put(
                "append_synced_ns",
                stage(budget, home, signed.syncBeforeSend(true)).chainedNs());
    }

    private record Result(double chainedNs, double bareNs) {}

    /** The stage in which the bare append was quickest, since the first touch of fresh memory slows it most. */
    private static Result stages(Budget budget, Path home, JournalBuilder builder, int count) throws Exception {
        CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
        // A stage ends before the compiler has done, unless the warm-up stops to wait for it.
        for (int i = 0; i < Math.min(WARM_UP_STAGES, budget.warmUpRounds()); i++) {
            stage(budget, home, builder);
            for (long seen = -1; i < WARM_UP_STAGES - 1 && seen != compiler.getTotalCompilationTime(); ) {
                seen = compiler.getTotalCompilationTime();
                Thread.sleep(250);
            }
        }
        List<Result> results = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            results.add(stage(budget, home, builder));
        }
        return Collections.min(results, Comparator.comparingDouble(Result::bareNs));
    }

    /**
     * Long enough to span a sync. Its files are then removed, so that the next stage may get their pages.
     */
    private static Result stage(Budget budget, Path home, JournalBuilder builder) throws Exception {
        AuditEvent event = event();
        // The journal opens first, because that switches off Chronicle's usage reporting.
        try (Journal journal = builder.open();
                ChronicleQueue queue = ChronicleQueue.singleBuilder(home.resolve("bare"))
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
            new Budget(budget.slice().dividedBy(5), 0, Math.min(5 * budget.rounds(), MAX_ROUNDS))
                    .interleave(List.of(chained, bare));
            return new Result(chained.quickNs(), bare.quickNs());
        } finally {
            BackgroundResourceReleaser.releasePendingResources();
            Scratch.remove(home);
        }
    }
}
