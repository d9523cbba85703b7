package io.lxdesk.bench;

import io.lxdesk.Order;
import io.lxdesk.audit.CheckpointKey;
import io.lxdesk.audit.ExportFormat;
import io.lxdesk.audit.Journal;
import io.lxdesk.audit.JournalBuilder;
import io.lxdesk.audit.JournalQuery;
import io.lxdesk.audit.JournalReader;
import io.lxdesk.audit.Verification;
import io.lxdesk.spi.AuditEvent;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;

/** Verifies, exports and reopens a large signed journal, each in a new JVM with a small heap. */
final class Verifying {
    private static final List<String> SMALL_HEAP = List.of("-Xmx256m");

    private Verifying() {}

    static void measure(Budget budget, Path scratch, Figures figures) throws Exception {
        Path directory = scratch.resolve("large");
        CheckpointKey key = CheckpointKey.generate();
        List<Integer> sizes = budget.equals(Budget.FULL)
                ? List.of(1_000_000, 10_000_000)
                : List.of(budget.equals(Budget.QUICK) ? 1_000_000 : 10_000);
        for (int size : sizes) {
            String name = size >= 1_000_000 ? size / 1_000_000 + "m" : size / 1000 + "k";
            System.err.println("Writing and reading " + name + " records");
            long records = grow(Journal.builder(directory).checkpoints(key), size);
            figures.put("verify_" + name + "_per_second", records * 1e9 / nanos("verify", directory, key));
            figures.put("export_" + name + "_per_second", records * 1e9 / nanos("export", directory, key));
            figures.put("restart_" + name + "_us", nanos("restart", directory, key) / 1e3);
        }
    }

    /** Each order has a decision, a signature, a send and a reply that ends it; one in 10,000 stays open. */
    private static long grow(JournalBuilder builder, int size) {
        AuditEvent event = new AuditEvent();
        try (Journal journal = builder.open()) {
            for (long order = journal.size() / 4 + 1; journal.size() < size; order++) {
                Order terms = Contender.ORDER.withClientOrderId("lx-" + order).withTrader("ann");
                journal.append(step(event, AuditKind.DECISION, order, "allow").setOrder(terms));
                journal.append(step(event, AuditKind.SIGNATURE, order, "signed")
                        .setOrder(terms)
                        .set(AuditField.DIGEST, new byte[32]));
                journal.append(step(event, AuditKind.SEND, order, "")
                        .setOrder(terms)
                        .set(AuditField.NONCE, order)
                        .set(AuditField.SIGNATURE, new byte[65]));
                journal.append(step(event, AuditKind.REPLY, order, "accepted")
                        .set(AuditField.CLIENT_ORDER_ID, terms.clientOrderId())
                        .set(AuditField.ORDER_ID, Long.toString(order))
                        .set(AuditField.ORDER_STATUS, order % 10_000 == 0 ? "open" : "cancelled")
                        .set(AuditField.FILLED, 0)
                        .set(AuditField.LATENCY_NS, 30_000));
            }
            return journal.size();
        }
    }

    private static AuditEvent step(AuditEvent event, AuditKind kind, long trace, String status) {
        return event.begin(kind)
                .set(AuditField.TRACE, trace)
                .set(AuditField.OPERATION, "place")
                .set(AuditField.STATUS, status);
    }

    private static long nanos(String task, Path directory, CheckpointKey key) throws Exception {
        Process child = Children.java(SMALL_HEAP, Verifying.class, task, directory.toString(), key.publicKey());
        String nanos = child.inputReader().readLine();
        if (child.waitFor() != 0 || nanos == null) {
            throw new IllegalStateException(task + " failed");
        }
        return Long.parseLong(nanos);
    }

    /** Prints the nanoseconds that the task took, with the loading and compiling of its code. */
    public static void main(String[] args) throws IOException {
        Path directory = Path.of(args[1]);
        long startNs = System.nanoTime();
        if (args[0].equals("restart")) {
            try (Journal journal = Journal.open(directory)) {
                journal.replay((record, timeMs) -> {});
                System.out.println(System.nanoTime() - startNs);
            }
            return;
        }
        JournalReader reader = JournalReader.of(directory).trust(args[2]);
        Verification found = args[0].equals("verify")
                ? reader.verify()
                : reader.export(JournalQuery.all(), ExportFormat.JSONL, Writer.nullWriter());
        if (!found.isIntact()) {
            throw new IllegalStateException(found.toString());
        }
        System.out.println(System.nanoTime() - startNs);
    }
}
