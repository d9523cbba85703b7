package io.lxdesk.cli;

import io.lxdesk.policy.internal.input.YamlNode;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** Looks an approver's key up in a policy file, to tell its holder whose it is. Only the gate decides what counts. */
final class ApproverNames {
    private ApproverNames() {}

    static Optional<String> of(String publicKey, Path policy) {
        return all(policy).entrySet().stream()
                .filter(approver -> approver.getValue().equalsIgnoreCase(publicKey))
                .map(Map.Entry::getKey)
                .findFirst();
    }

    /** Each key by its name. */
    static Map<String, String> all(Path policy) {
        Map<String, String> keys = new LinkedHashMap<>();
        YamlNode approvers = YamlNode.load(policy).entries().get("approvers");
        if (approvers != null) {
            approvers.entries().forEach((name, key) -> keys.put(name, key.text()));
        }
        return keys;
    }
}
