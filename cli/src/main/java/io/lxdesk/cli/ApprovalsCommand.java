package io.lxdesk.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.lxdesk.policy.ApprovalRequest;
import io.lxdesk.policy.Approvals;
import io.lxdesk.policy.ApproverKey;
import io.lxdesk.spi.OwnerOnly;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code approvals}: the approvers' side, and the endpoint that serves it. */
@Command(
        name = "approvals",
        description = "Lists, shows and answers requests for approval.",
        subcommands = {
            ApprovalsCommand.ListAll.class,
            ApprovalsCommand.Show.class,
            ApprovalsCommand.Approve.class,
            ApprovalsCommand.Reject.class,
            ApprovalsCommand.NewKey.class,
            ApprovalsCommand.Serve.class
        })
final class ApprovalsCommand {
    @Command(name = "list", description = "Lists the pending requests.", sortOptions = false)
    static final class ListAll extends ApproverAction {
        @Override
        void run(Approvals approvals) {
            List<ApprovalRequest> pending = approvals.pending();
            if (json) {
                console.json(JsonNodeFactory.instance
                        .arrayNode()
                        .addAll(pending.stream().map(RequestText::json).toList()));
            } else if (pending.isEmpty()) {
                console.progress("No request is pending.");
            } else {
                RequestText.TABLE.toLines(pending).forEach(console::result);
            }
        }
    }

    @Command(name = "show", description = "Shows all that an answer to a request would sign.", sortOptions = false)
    static final class Show extends ApproverAction {
        @Parameters(paramLabel = "ID")
        String id = "";

        @Override
        void run(Approvals approvals) {
            print(find(approvals, id));
        }
    }

    @Command(name = "approve", description = "Signs a request with your key.", sortOptions = false)
    static final class Approve extends ApproverAction {
        @Parameters(paramLabel = "ID")
        String id = "";

        @Override
        void run(Approvals approvals) {
            print(approvals.answer(id, key().approve(find(approvals, id))));
        }
    }

    @Command(name = "reject", description = "Ends a request, whoever else has approved it.", sortOptions = false)
    static final class Reject extends ApproverAction {
        @Parameters(paramLabel = "ID")
        String id = "";

        @Option(
                names = "--reason",
                required = true,
                paramLabel = "TEXT",
                description = "For the requester and the journal.")
        String reason = "";

        @Override
        void run(Approvals approvals) {
            print(approvals.answer(id, key().reject(find(approvals, id), reason)));
        }
    }

    @Command(
            name = "new-key",
            description = "Writes an approver's private key, and prints the public one for the policy.")
    static final class NewKey extends Action {
        @Parameters(paramLabel = "FILE", description = "It must not exist.")
        Path file = Path.of("");

        @Option(
                names = "--unencrypted",
                description = "Otherwise the passphrase is " + ApproverAction.PASSPHRASE + ", or is asked for.")
        boolean unencrypted;

        @Override
        public Integer call() throws IOException {
            char[] passphrase = unencrypted ? new char[0] : ApproverAction.passphrase(console, true);
            if (!unencrypted && passphrase.length == 0) {
                throw new IllegalArgumentException("set " + ApproverAction.PASSPHRASE + ", or give --unencrypted");
            }
            ApproverKey key = ApproverKey.generate();
            String pem = key.toPem(passphrase);
            OwnerOnly.create(file, pem.getBytes(UTF_8));
            console.result(key.publicKey());
            console.progress(
                    "Wrote " + file + ". Put the line above under 'approvers' in the policy, after its owner's name.");
            return Exit.DONE;
        }
    }

    @Command(name = "serve", description = "Serves a desk's requests to its approvers until it is stopped.")
    static final class Serve extends Action {
        @Option(names = "--config", required = true, paramLabel = "FILE", description = "A desk.yaml with 'approvals'.")
        Path config = Path.of("");

        @Override
        public Integer call() throws InterruptedException {
            GateBlock desk = GateBlock.load(config, console);
            try (Opened opened = new Opened()) {
                console.result("approvals are served at " + desk.serve(desk.open(null, false, opened), opened));
                console.stop.await();
            }
            return Exit.DONE;
        }
    }
}
