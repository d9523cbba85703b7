package io.lxdesk.cli;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.lxdesk.audit.JournalReader;
import io.lxdesk.audit.Verification;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code audit verify}. */
@Command(name = "verify", description = "Checks the chain and its checkpoints. Exits with 1 if it is broken.")
final class AuditVerifyCommand extends AuditReading {
    @Option(names = "--json", description = "Prints the result as JSON.")
    boolean json;

    @Override
    int run(JournalReader reader, ProgressBar bar) {
        Verification found = reader.progress(bar).verify();
        bar.close();
        if (json) {
            console.json(JsonNodeFactory.instance
                    .objectNode()
                    .put("intact", found.isIntact())
                    .put("first", found.first())
                    .put("records", found.records())
                    .put("lastHash", found.lastHash())
                    .put("checkpointed", found.checkpointed())
                    .put("anchored", reader.isAnchored())
                    .put("adopted", found.adopted())
                    .put("tornTail", found.tornTail().orElse(null))
                    .put(
                            "firstBad",
                            found.firstBad().isPresent() ? found.firstBad().getAsLong() : null)
                    .put("problem", found.problem().orElse(null)));
        } else {
            console.result(reader.directory() + ": " + describe(found));
            if (found.isIntact()) {
                remarks(found, reader.isAnchored()).forEach(console::progress);
            }
        }
        return found.isIntact() ? Exit.DONE : Exit.FAILED;
    }

    static String describe(Verification found) {
        String count = Words.count(found.records() - found.first() + 1, found.isIntact() ? "record" : "sound record");
        return found.problem()
                .map(problem -> "broken after " + count + ": " + problem)
                .orElse("intact, " + count + ", last hash " + found.lastHash());
    }

    /** What "intact" does not cover. */
    private static List<String> remarks(Verification found, boolean anchored) {
        List<String> remarks = new ArrayList<>();
        if (found.first() > 1) {
            remarks.add("Records 1 to " + (found.first() - 1) + " have expired, as a later record says.");
        }
        long unsigned = found.records() - Math.max(found.checkpointed(), found.first() - 1);
        if (!anchored) {
            remarks.add("A rewrite of the whole chain would not show: "
                    + (found.checkpointed() > 0 ? "give --key or --checkpoints." : "it has no checkpoints."));
        } else if (unsigned > 0) {
            remarks.add("Checkpoints confirm it up to record " + found.checkpointed() + ". A rewrite of the "
                    + Words.count(unsigned, "record") + " after that would not show.");
        } else {
            remarks.add("Checkpoints confirm every record.");
        }
        if (anchored && found.adopted() > 0) {
            remarks.add("Signed only by a later run, which found them on disk: "
                    + Words.count(found.adopted(), "record") + ". That follows a crash, or a first key.");
        }
        found.tornTail()
                .ifPresent(torn -> remarks.add("The tail is torn, as by a crash and not by tampering: " + torn
                        + ". The next writer sets it aside."));
        return remarks;
    }
}
