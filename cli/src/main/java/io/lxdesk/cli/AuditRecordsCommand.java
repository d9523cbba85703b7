package io.lxdesk.cli;

import io.lxdesk.audit.JournalQuery;
import io.lxdesk.audit.JournalReader;
import io.lxdesk.audit.JournalRecord;
import io.lxdesk.audit.JournalTail;
import io.lxdesk.audit.OrderStory;
import io.lxdesk.audit.Verification;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code audit search}, {@code audit trace} and {@code audit tail}, which show records in plain words. */
final class AuditRecordsCommand {
    private static final int MAX_LAST = 100_000;

    private AuditRecordsCommand() {}

    private static List<JournalRecord> last(JournalReader reader, JournalQuery query, long before, int count) {
        if (count < 0 || count > MAX_LAST) {
            throw new IllegalArgumentException("--last: expected a number from 0 to " + MAX_LAST);
        }
        List<JournalRecord> records = new ArrayList<>(count == 0 ? List.of() : reader.page(query, before, count));
        Collections.reverse(records);
        return records;
    }

    @Command(name = "search", description = "Prints the records that meet every condition, oldest first.")
    static final class Search extends AuditReading {
        @CommandLine.Mixin
        QueryOptions chosen = new QueryOptions();

        @Option(names = "--last", paramLabel = "N", description = "Only the newest N, which is quicker.")
        @Nullable
        Integer last;

        @Option(names = "--json", description = "Prints a JSON object on each line.")
        boolean json;

        private long printed;

        @Override
        int run(JournalReader reader, ProgressBar bar) {
            int code = Exit.DONE;
            try {
                if (last != null) {
                    if (verifyIfAsked(reader, bar) != Exit.DONE) {
                        return Exit.FAILED;
                    }
                    last(reader, chosen.query(), Long.MAX_VALUE, last).forEach(this::show);
                } else {
                    Verification found = withBarIfApart(reader, bar).read(chosen.query(), this::show);
                    bar.close();
                    code = ending(reader, found);
                }
            } catch (CancellationException lostOutput) {
                return Exit.FAILED;
            }
            if (printed == 0) {
                console.progress("No record matches.");
            }
            return code;
        }

        private void show(JournalRecord record) {
            print(record, json);
            printed++;
            if (console.out.checkError()) {
                throw new CancellationException();
            }
        }
    }

    @Command(name = "trace", description = "Tells one order's story. Exits with 1 if the journal has no such order.")
    static final class Trace extends AuditReading {
        @Option(
                names = "--order",
                paramLabel = "ID",
                description = "Its client order id, order id or trace. It may follow DIR instead.")
        @Nullable
        String flagged;

        @Parameters(paramLabel = "ID", index = "1", arity = "0..1", hidden = true)
        @Nullable
        String positional;

        @Option(names = "--json", description = "Prints a JSON object on each line.")
        boolean json;

        @Override
        int run(JournalReader reader, ProgressBar bar) {
            String id = flagged != null ? flagged : positional;
            if (id == null || (flagged != null && positional != null)) {
                throw new IllegalArgumentException("give one --order ID: a client order id, an order id or a trace");
            }
            List<OrderStory> stories = reader.progress(bar).trace(id);
            bar.close();
            if (stories.isEmpty()) {
                console.error(reader.directory() + ": no order has the id '" + id + "'");
                return Exit.FAILED;
            }
            if (stories.size() > 1) {
                console.progress(stories.size() + " orders have had that id; their traces tell them apart.");
            }
            stories.forEach(this::tell);
            return Exit.DONE;
        }

        private void tell(OrderStory story) {
            if (!json) {
                List<JournalRecord> records = story.records();
                Duration span = Duration.between(
                        records.get(0).time(), records.get(records.size() - 1).time());
                console.result("Trace " + story.trace() + ": " + Words.count(records.size(), "record") + " over "
                        + RecordText.span(span.toNanos()));
            }
            story.records().forEach(record -> print(record, json));
            if (!story.complete()) {
                console.progress("There are more records than these; 'audit search --order' prints them.");
            }
        }
    }

    @Command(name = "tail", description = "Prints the newest records, and then each new one until it is stopped.")
    static final class Tail extends AuditReading {
        private static final Duration POLL = Duration.ofMillis(100);

        @CommandLine.Mixin
        QueryOptions chosen = new QueryOptions();

        @Option(names = "--last", paramLabel = "N", description = "How many old records to start with; 10 by default.")
        int last = 10;

        @Option(names = "--json", description = "Prints a JSON object on each line.")
        boolean json;

        @Override
        int run(JournalReader reader, ProgressBar bar) throws InterruptedException {
            JournalQuery query = chosen.query();
            if (verifyIfAsked(reader, bar) != Exit.DONE) {
                return Exit.FAILED;
            }
            long end = reader.lastSequence();
            console.excuseLostOutput();
            last(reader, query, end + 1, last).forEach(record -> print(record, json));
            try (JournalTail tail = reader.tail(query, end)) {
                while (!console.stop.isRequested() && !console.out.checkError()) {
                    JournalRecord record = tail.next();
                    if (record == null) {
                        console.stop.pause(POLL);
                    } else {
                        print(record, json);
                    }
                }
            }
            return Exit.DONE;
        }
    }
}
