package io.lxdesk.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.lxdesk.policy.Decision;
import io.lxdesk.policy.Policy;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code policy check}. */
@Command(name = "policy", description = "Tries a policy on a file of orders.", subcommands = PolicyCommand.Check.class)
final class PolicyCommand {
    @Command(
            name = "check",
            description = {
                "Judges the orders in turn, from an unused daily limit, as if every approval were given.",
                "Exits with 1 if any is denied."
            })
    static final class Check extends Action {
        @Parameters(index = "0", paramLabel = "POLICY.yaml")
        Path policy = Path.of("");

        @Parameters(index = "1", paramLabel = "FILE.csv")
        Path file = Path.of("");

        @Option(names = "--json", description = "Prints the decisions as JSON.")
        boolean json;

        @Override
        public Integer call() {
            Policy rules = Policy.load(policy);
            List<OrderFile.Row> rows = OrderFile.read(file);
            List<Decision> decisions =
                    rules.dryRun(rows.stream().map(OrderFile.Row::order).toList());
            ArrayNode all = JsonNodeFactory.instance.arrayNode();
            for (int i = 0; i < rows.size(); i++) {
                Decision decision = decisions.get(i);
                Optional<String> value = decision.value().map(BigDecimal::toPlainString);
                if (json) {
                    all.addObject()
                            .put("symbol", decision.order().symbol())
                            .put("value", value.orElse(null))
                            .put("decision", Words.of(decision.kind()))
                            .put("approvals", decision.approvals())
                            .put("reason", decision.reason());
                } else {
                    console.result(
                            "line " + rows.get(i).line() + ": " + Words.of(decision.kind()) + ": " + decision.order()
                                    + value.map(amount -> " (" + amount + " " + rules.currency() + ")")
                                            .orElse("") + ": " + decision.reason());
                }
            }
            if (json) {
                console.json(all);
            }
            return decisions.stream().anyMatch(decision -> decision.kind() == Decision.Kind.DENY)
                    ? Exit.FAILED
                    : Exit.DONE;
        }
    }
}
