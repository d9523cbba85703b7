package io.lxdesk.sandbox.internal.server;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;

/** The faults that are waiting or in force. Venue thread only. */
public final class FaultScript {
    private static final int MAX_QUEUED = 10_000;

    private final Map<String, Queue<Fault>> byMethod = new HashMap<>();
    private int queued;
    private Duration replyDelay = Duration.ZERO;
    private int upgradesToRefuse;
    private boolean answersPings = true;

    FaultScript() {}

    public void queue(String method, Fault fault) {
        if (queued == MAX_QUEUED) {
            throw new IllegalStateException(MAX_QUEUED + " faults are already waiting for a request");
        }
        byMethod.computeIfAbsent(method, name -> new ArrayDeque<>()).add(fault);
        queued++;
    }

    public void delayAll(Duration delay) {
        replyDelay = delay;
    }

    public void refuseUpgrades(int count) {
        upgradesToRefuse = count;
    }

    public void answerPings(boolean answer) {
        answersPings = answer;
    }

    public void clear() {
        byMethod.clear();
        queued = 0;
        replyDelay = Duration.ZERO;
        upgradesToRefuse = 0;
        answersPings = true;
    }

    Fault take(String method) {
        Queue<Fault> faults = byMethod.get(method);
        if (faults == null) {
            return Fault.NONE;
        }
        if (faults.size() == 1) {
            byMethod.remove(method);
        }
        queued--;
        return faults.remove();
    }

    boolean takeUpgradeRefusal() {
        if (upgradesToRefuse == 0) {
            return false;
        }
        upgradesToRefuse--;
        return true;
    }

    Duration replyDelay() {
        return replyDelay;
    }

    boolean answersPings() {
        return answersPings;
    }
}
