package io.lxdesk.system;

import io.lxdesk.sandbox.Faults;
import io.lxdesk.sandbox.Sandbox;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.stream.IntStream;

/** The simulation's faults. Those that last are healed by the simulated clock. */
final class Mischief {
    private static final List<String> METHODS = List.of(
            "lx_placeOrder",
            "lx_placeOrder",
            "lx_cancelOrder",
            "lx_amendOrder",
            "lx_getOrder",
            "lx_getOrders",
            "lx_subscribe");

    private final Faults faults;
    private final TestClock clock;
    private final Random random;
    private final PriorityQueue<Cure> cures = new PriorityQueue<>(Comparator.comparingLong(Cure::atMs));
    private boolean endpointDown;

    private record Cure(long atMs, Runnable action) {}

    Mischief(Sandbox venue, TestClock clock, Random random) {
        this.faults = venue.faults();
        this.clock = clock;
        this.random = random;
    }

    void inject() {
        String method = METHODS.get(random.nextInt(METHODS.size()));
        switch (random.nextInt(16)) {
            case 0 -> faults.dropConnections();
            case 1 -> faults.dropBefore(method);
            case 2 -> faults.dropAfter(method);
            case 3 -> IntStream.rangeClosed(0, random.nextInt(40)).forEach(i -> faults.lose(method));
            case 4 -> faults.ignore(method);
            case 5 -> faults.duplicate(method);
            case 6 -> IntStream.rangeClosed(0, random.nextInt(40)).forEach(i -> faults.withhold(method));
            case 7 -> faults.holdBefore(method);
            case 8 -> faults.restart();
            case 9 -> faults.redeliverFills();
            case 10 -> faults.skip(random.nextBoolean() ? "orders" : "orderbook", 1 + random.nextInt(20));
            case 11 -> faults.reject(method, -32603, "internal error");
            case 12 -> faults.rateLimit(method, Duration.ofMillis(random.nextInt(300)));
            case 13 -> {
                faults.stall(true);
                cure(7000, () -> faults.stall(false));
            }
            case 14 -> {
                faults.mute("orders", true);
                cure(500, () -> faults.mute("orders", false));
            }
            default -> failOver();
        }
    }

    private void failOver() {
        int endpoint = random.nextInt(2);
        if (!endpointDown) {
            endpointDown = true;
            faults.stopEndpoint(endpoint);
            cure(2000, () -> {
                faults.startEndpoint(endpoint);
                endpointDown = false;
            });
        }
    }

    private void cure(int withinMs, Runnable action) {
        cures.add(new Cure(clock.millis() + random.nextInt(withinMs), action));
    }

    /** Ends the faults that are due. What is held or withheld comes out every 1.5 s, so some of it is late. */
    void tick(long beforeMs) {
        while (!cures.isEmpty() && cures.peek().atMs() <= clock.millis()) {
            cures.poll().action().run();
        }
        if (beforeMs / 1500 != clock.millis() / 1500) {
            release();
        }
    }

    void healAll() {
        while (!cures.isEmpty()) {
            cures.poll().action().run();
        }
        faults.clear();
        release();
    }

    private void release() {
        faults.releaseHeld();
        faults.releaseWithheld();
    }
}
