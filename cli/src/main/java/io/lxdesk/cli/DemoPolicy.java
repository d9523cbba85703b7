package io.lxdesk.cli;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lxdesk.LxException;
import io.lxdesk.policy.ApprovalRequest;
import io.lxdesk.policy.ApproverKey;
import io.lxdesk.policy.Policy;
import io.lxdesk.policy.PolicyGate;
import io.lxdesk.policy.internal.input.YamlNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The live demo's policy file and approvers: the visitor, whose key is in a file, and a scripted colleague. */
final class DemoPolicy {
    static final String VISITOR = "ann";
    static final String COLLEAGUE = "bo";

    final Path file;
    final Path visitorsKey;
    private final ApproverKey colleague = ApproverKey.generate();
    private final List<PolicyGate> nodes = new ArrayList<>();
    private String followed = "";

    DemoPolicy(Path home) throws IOException {
        this.file = home.resolve("policy.yaml");
        this.visitorsKey = home.resolve(VISITOR + ".pem");
        ApproverKey visitor = ApproverKey.generate();
        // The directory is its owner's alone.
        Files.writeString(visitorsKey, visitor.toPem(new char[0]));
        Files.writeString(
                file,
                InitCommand.template("demo-policy.yaml") + "  " + COLLEAGUE + ": " + colleague.publicKey() + "\n  "
                        + VISITOR + ": " + visitor.publicKey() + "\n");
    }

    PolicyGate nodeGate() {
        PolicyGate gate = PolicyGate.builder(forNodes()).build();
        nodes.add(gate);
        return gate;
    }

    /** The file's tiers and approvers. A node sees no fills, so the running limits are the desk's alone. */
    private Policy forNodes() {
        Map<String, YamlNode> desk = YamlNode.load(file).entries();
        ObjectNode policy = JsonNodeFactory.instance.objectNode();
        ApproverNames.all(file).forEach(policy.putObject("approvers")::put);
        Optional.ofNullable(desk.get("revision")).ifPresent(revision -> policy.put("revision", revision.text()));
        for (YamlNode tier :
                Optional.ofNullable(desk.get("tiers")).map(YamlNode::list).orElse(List.of())) {
            ObjectNode copy = policy.withArrayProperty("tiers").addObject();
            tier.entries().forEach((key, value) -> copy.put(key, value.text()));
        }
        return Policy.parse(policy.toString());
    }

    /** Passes on a change, such as a passkey that the visitor has added, and leaves the last approval to them. */
    void step(PolicyGate desk) {
        try {
            String hash = desk.policy().hash();
            if (!hash.equals(followed)) {
                nodes.forEach(node -> node.update(forNodes()));
                followed = hash;
            }
            for (ApprovalRequest request : desk.approvals().pending()) {
                if (request.approvalsRequired() > 1 && request.approvedBy().isEmpty()) {
                    desk.approvals().answer(request.id(), colleague.approve(request));
                }
            }
        } catch (IllegalArgumentException | LxException e) {
            // The file is being edited, which the gate reports, or the request has just ended.
        }
    }
}
