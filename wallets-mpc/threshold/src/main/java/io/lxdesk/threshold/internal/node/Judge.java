package io.lxdesk.threshold.internal.node;

import io.lxdesk.ErrorCode;
import io.lxdesk.Order;
import io.lxdesk.signing.OrderMessage;
import io.lxdesk.spi.OrderGate;
import io.lxdesk.spi.Verdict;
import io.lxdesk.threshold.internal.key.KeyPath;
import io.lxdesk.threshold.internal.rpc.Refusal;
import io.lxdesk.threshold.internal.rpc.SigningHeader;
import io.lxdesk.threshold.internal.rpc.SigningItem;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * Applies the node's own policy. It believes nothing that a client says of an order but its fields, and counts an
 * order just before the node's share of its signature leaves. Any thread may call it.
 */
final class Judge {
    private static final int REMEMBERED = 65_536;
    private static final Duration CLOCK_SKEW = Duration.ofMinutes(1);

    private final NodeSettings settings;
    private final OrderGate gate;

    // A client that fails over asks again for the same order. That is one order, to be approved and counted once.
    private final Map<Signed, Integer> approvals = Recent.map(REMEMBERED, forgotten -> {});
    private final Map<Signed, Boolean> counted = Recent.map(REMEMBERED, forgotten -> {});

    /** Under another key or path, the same digest is another account's order. */
    private record Signed(String keyId, KeyPath path, ByteBuffer digest) {
        Signed(SigningHeader header, OrderMessage order) {
            this(header.keyId(), header.path(), ByteBuffer.wrap(order.digest()));
        }
    }

    Judge(NodeSettings settings) {
        this.settings = settings;
        this.gate = settings.gate;
    }

    void requireBareSigning(String keyId) {
        if (!settings.bareSigningKeys.contains(keyId)) {
            throw violation("its policy can judge only orders, and bare signing is off for key " + keyId);
        }
    }

    /** The orders among the items, each under the scheme of this node's that gives its digest. */
    List<OrderMessage> rebuild(SigningHeader header, List<SigningItem> items) {
        List<OrderMessage> orders = new ArrayList<>();
        for (SigningItem item : items) {
            Order order = item.order();
            if (order == null) {
                requireBareSigning(header.keyId());
                continue;
            }
            if (item.expiryMs()
                    > settings.wallClock
                            .instant()
                            .plus(settings.maxSignatureLifetime)
                            .plus(CLOCK_SKEW)
                            .toEpochMilli()) {
                throw violation("the signature would be good for longer than maxSignatureLifetime");
            }
            orders.add(settings.schemes.stream()
                    .map(scheme -> new OrderMessage(scheme, order, item.nonce(), item.expiryMs()))
                    .filter(message -> Arrays.equals(message.digest(), item.digest()))
                    .findFirst()
                    .orElseThrow(() ->
                            violation("the digest is not that of " + order + " in any domain that it signs for")));
        }
        return orders;
    }

    /** Applies the rules that use nothing up. */
    synchronized Verdict requireAllowed(SigningHeader header, OrderMessage order) {
        Verdict verdict = judge(order);
        if (lacksApproval(header, order, verdict)) {
            throw Refusal.untilApproved();
        }
        return verdict;
    }

    private synchronized boolean lacksApproval(SigningHeader header, OrderMessage order, Verdict verdict) {
        return verdict.approvalsRequired() > approvals.getOrDefault(new Signed(header, order), 0);
    }

    /** Asks this node's approvers. Their approval counts only once {@code record} has taken their names. */
    CompletableFuture<Void> approve(
            SigningHeader header,
            List<OrderMessage> orders,
            CompletableFuture<?> cancelled,
            Consumer<List<String>> record) {
        List<OrderMessage> waiting = orders.stream()
                .filter(order -> lacksApproval(header, order, judge(order)))
                .toList();
        int required = waiting.stream()
                .mapToInt(order -> judge(order).approvalsRequired())
                .max()
                .orElse(0);
        if (required == 0) {
            return CompletableFuture.completedFuture(null);
        }
        CompletableFuture<List<String>> answer =
                gate.approve(waiting.stream().map(OrderMessage::order).toList(), required);
        cancelled.thenRun(() -> answer.cancel(false));
        return answer.thenAccept(names -> {
            if (Set.copyOf(names).size() < required) {
                throw new Refusal(ErrorCode.APPROVAL_REJECTED, "it needs " + required + " distinct approvers");
            }
            record.accept(names);
            synchronized (this) {
                waiting.forEach(order -> approvals.put(new Signed(header, order), required));
            }
        });
    }

    /** Judges the orders again and takes them all from the limits, or none. What is taken is never given back. */
    synchronized void count(SigningHeader header, List<OrderMessage> orders) {
        Map<Signed, Runnable> releases = new HashMap<>();
        try {
            for (OrderMessage order : orders) {
                Verdict verdict = requireAllowed(header, order);
                Signed signed = new Signed(header, order);
                if (!counted.containsKey(signed) && !releases.containsKey(signed)) {
                    gate.reserve(order.order(), verdict);
                    requirePassed(order, verdict);
                    releases.put(signed, () -> gate.settle(order.order(), verdict, 0));
                }
            }
        } catch (RuntimeException e) {
            releases.values().forEach(Runnable::run);
            throw e;
        }
        releases.keySet().forEach(signed -> counted.put(signed, true));
    }

    private Verdict judge(OrderMessage order) {
        Verdict verdict = new Verdict();
        gate.judge(order.order(), order.scheme(), verdict);
        requirePassed(order, verdict);
        return verdict;
    }

    private static void requirePassed(OrderMessage order, Verdict verdict) {
        if (!verdict.isAllowed()) {
            throw violation("its policy denies " + order.order() + ": " + verdict.reason());
        }
    }

    private static Refusal violation(String why) {
        return new Refusal(ErrorCode.POLICY_VIOLATION, why);
    }
}
