package io.lxdesk.cli;

import io.lxdesk.audit.JournalReader;
import io.lxdesk.cli.web.Controls;
import io.lxdesk.policy.PolicyGate;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Opens each part of a desk that can be, so that no mistake which {@code halt} survives takes the switch away. */
final class ConsoleDesk {
    private final GateBlock desk;
    /** What is lost, by cause. The last loss of one cause is the widest. */
    private final Map<String, String> losses = new LinkedHashMap<>();

    private @Nullable String onlyHalts;

    ConsoleDesk(Path file, Console console) {
        desk = GateBlock.loadLeniently(file, console);
        try {
            DeskFile.keys(file);
        } catch (IllegalArgumentException e) {
            // The misspelt key may be 'database'.
            onlyHalts = String.valueOf(e.getMessage());
            losses.put(onlyHalts, "The switch can only halt");
        }
    }

    Optional<Controls> controls(Runnable cancelAll, Opened opened) {
        if (!desk.hasPolicy()) {
            return Optional.empty();
        }
        Optional<PolicyGate> whole =
                attempt("Limits and approvals are left out", () -> Optional.of(desk.open(null, false, opened)));
        return whole.or(() -> attempt("There is no kill switch", () -> Optional.of(switchAlone(opened))))
                .map(gate -> new Controls(
                        gate,
                        false,
                        key -> ApproverNames.of(key, desk.policyFile()),
                        cancelAll,
                        whole.isPresent(),
                        onlyHalts));
    }

    private PolicyGate switchAlone(Opened opened) {
        try {
            return desk.openWithoutPolicy(null, opened);
        } catch (IllegalArgumentException | UncheckedIOException e) {
            PolicyGate here = PolicyGate.withoutPolicy().state(desk.state).build();
            opened.accept(here::close);
            onlyHalts = String.valueOf(e.getMessage());
            losses.put(onlyHalts, "Limits and approvals are left out, and the switch can only halt this host");
            return here;
        }
    }

    Optional<JournalReader> journal() {
        return attempt(
                        "The journal is not held against the desk's checkpoints",
                        () -> desk.audit().map(AuditBlock::reader))
                .or(() -> attempt("The journal is left out", () -> desk.audit().map(AuditBlock::plainReader)));
    }

    Optional<URI> metrics() {
        return attempt("The metrics are left out", desk::metricsUrl);
    }

    /** Of the parts that have been asked for. */
    List<String> problems() {
        List<String> problems = new ArrayList<>();
        losses.forEach(
                (cause, loss) -> problems.add(loss + " until the console is restarted with this mended: " + cause));
        return problems;
    }

    private <T> Optional<T> attempt(String loss, Supplier<Optional<T>> part) {
        try {
            return part.get();
        } catch (IllegalArgumentException | UncheckedIOException e) {
            losses.put(String.valueOf(e.getMessage()), loss);
            return Optional.empty();
        }
    }
}
