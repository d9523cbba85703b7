package io.lxdesk.policy;

import io.lxdesk.Order;
import io.lxdesk.Side;
import io.lxdesk.spi.Verdict;
import java.time.Instant;
import java.time.InstantSource;

/** Puts orders to a gate as the client does. */
final class Gates {
    static final Instant NOON = Instant.parse("2026-01-02T12:00:00Z");

    private Gates() {}

    static PolicyGate.Builder builder(String yaml) {
        return PolicyGate.builder(Policy.parse(yaml)).clock(InstantSource.fixed(NOON));
    }

    static Order worth(String value) {
        return Order.limit("BTC-USD", Side.BUY, value, "1");
    }

    /** Judges, and reserves if allowed. */
    static Verdict admit(PolicyGate gate, String value) {
        Verdict verdict = new Verdict();
        gate.judge(worth(value), null, verdict);
        if (verdict.isAllowed()) {
            gate.reserve(worth(value), verdict);
        }
        return verdict;
    }

    static int admitUntilDenied(PolicyGate gate, String value) {
        int admitted = 0;
        while (admit(gate, value).isAllowed()) {
            admitted++;
        }
        return admitted;
    }
}
