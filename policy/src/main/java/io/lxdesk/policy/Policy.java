package io.lxdesk.policy;

import io.lxdesk.Order;
import io.lxdesk.policy.internal.PolicyFile;
import io.lxdesk.policy.internal.Rules;
import io.lxdesk.policy.internal.input.YamlNode;
import java.nio.file.Path;
import java.util.List;

/** A desk's rules, as read from {@code policy.yaml}. Immutable; any thread may use one. */
public final class Policy {
    private final Rules rules;

    private Policy(Rules rules) {
        this.rules = rules;
    }

    /**
     * Reads a policy file.
     *
     * @throws IllegalArgumentException naming the file and line, if it cannot be read or anything in it is not
     *     understood
     */
    public static Policy load(Path file) {
        return new Policy(PolicyFile.read(YamlNode.load(file)));
    }

    /**
     * Reads the text of a policy file.
     *
     * @throws IllegalArgumentException naming the line, if anything in it is not understood
     */
    public static Policy parse(String yaml) {
        return new Policy(PolicyFile.read(YamlNode.parse("policy", yaml)));
    }

    /** The currency of the limits. Only markets quoted in it can be valued. */
    public String currency() {
        return rules.currency();
    }

    /** Judges unsigned orders in turn, from an unused daily limit, as if every approval were given. */
    public List<Decision> dryRun(List<Order> orders) {
        return PolicyGate.builder(this).build().dryRun(orders, null);
    }

    Rules rules() {
        return rules;
    }
}
