package io.lxdesk.cli;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import io.lxdesk.policy.PolicyGate;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code halt} and {@code resume}. They read neither the policy nor a login, so that neither can stand in the way. */
abstract class SwitchCommand extends Action {
    @Option(names = "--config", paramLabel = "FILE", description = "A desk.yaml.")
    @Nullable
    Path config;

    @Option(names = "--state", paramLabel = "DIR", description = "Or the state directory of a desk or a signer node.")
    @Nullable
    Path state;

    @Option(names = "--reason", paramLabel = "TEXT", description = "For the journal, and for whoever is refused.")
    String reason = "";

    /** Returns false if the change holds on this host alone. */
    boolean change(Consumer<PolicyGate> change, boolean isHalt) {
        Path file = config;
        if ((file == null) == (state == null)) {
            throw new IllegalArgumentException("give either --config FILE or --state DIR");
        }
        GateBlock desk = file == null ? null : read(file, isHalt);
        if (desk == null && !GateBlock.isInUse(Objects.requireNonNull(state))) {
            throw new IllegalArgumentException(
                    state + ": no gate has used this directory, so nothing would be changed");
        }
        if (desk == null || isHalt) {
            try (PolicyGate here = PolicyGate.withoutPolicy()
                    .state(desk == null ? Objects.requireNonNull(state) : desk.state)
                    .build()) {
                change.accept(here);
                console.result(here.tradingState().toString());
            }
        }
        return desk == null || share(desk, isHalt ? gate -> gate.approvals().pending() : change, isHalt);
    }

    private GateBlock read(Path file, boolean isHalt) {
        try {
            GateBlock desk = isHalt ? GateBlock.loadLeniently(file, console) : GateBlock.load(file, console);
            desk.policyFile();
            return desk;
        } catch (IllegalArgumentException e) {
            throw isHalt
                    ? new IllegalArgumentException(
                            "trading is NOT halted; --state DIR needs no desk.yaml: " + e.getMessage(), e)
                    : e;
        }
    }

    /** A gate that opens tells the database and the journal of a halt that it finds. */
    private boolean share(GateBlock desk, Consumer<PolicyGate> change, boolean isHalt) {
        try (Opened opened = new Opened()) {
            // Whoever holds the journal records the change, and so does the next to open it.
            PolicyGate gate = desk.openWithoutPolicy(opened.journal(desk.audit(), held -> {}), opened);
            change.accept(gate);
            if (!isHalt) {
                console.result(gate.tradingState().toString());
            }
            return true;
        } catch (UncheckedIOException | IllegalArgumentException e) {
            if (!isHalt) {
                throw e instanceof UncheckedIOException
                        ? new LxException(ErrorCode.CONNECTION_FAILED, "nothing was changed: " + e.getMessage())
                        : e;
            }
            console.error(
                    "the other hosts have not been told, until a process on this one reaches them: " + e.getMessage());
            return false;
        }
    }

    @Command(
            name = "halt",
            description = "Stops new orders on every host, and cancels the account's open ones.",
            sortOptions = false)
    static final class Halt extends SwitchCommand {

        @Option(names = "--by", paramLabel = "NAME", description = "Who halts. Default: the system's user.")
        String by = System.getProperty("user.name", "");

        @Option(names = "--reduce-only", description = "Passes orders that shrink a position, and cancels nothing.")
        boolean reduceOnly;

        @Override
        public Integer call() throws InterruptedException {
            if (reduceOnly) {
                change(this::reduceUnlessHalted, false);
                return Exit.DONE;
            }
            boolean shared = change(gate -> gate.halt(by, reason), true);
            Path file = config;
            int cancelled = file == null ? Exit.DONE : cancelAll(file);
            return shared ? cancelled : Exit.NO_CONNECTION;
        }

        /** Two people who react to one incident must not reopen trading between them. */
        private void reduceUnlessHalted(PolicyGate gate) {
            if (gate.isHalted()) {
                throw new LxException(
                        ErrorCode.POLICY_VIOLATION, gate.tradingState() + "; 'resume --reduce-only' ends that");
            }
            gate.reduceOnly(by, reason);
        }

        private int cancelAll(Path file) throws InterruptedException {
            try {
                VenueCancel.all(file, console, Access.CANCEL);
                console.result("the venue has cancelled the account's open orders");
                return Exit.DONE;
            } catch (LxException | IllegalArgumentException | UncheckedIOException e) {
                console.error("trading is halted, but orders may still be open: " + e.getMessage());
                return e instanceof LxException known ? Exit.of(known) : Exit.FAILED;
            }
        }
    }

    @Command(name = "resume", description = "Ends a halt or reduce-only, on every host.", sortOptions = false)
    static final class Resume extends SwitchCommand {
        @Option(names = "--by", required = true, paramLabel = "NAME", description = "The person who resumes.")
        String by = "";

        @Option(names = "--reduce-only", description = "Resumes only orders that shrink a position.")
        boolean reduceOnly;

        @Override
        public Integer call() {
            change(reduceOnly ? gate -> gate.reduceOnly(by, reason) : gate -> gate.resume(by, reason), false);
            return Exit.DONE;
        }
    }
}
