package io.lxdesk.bench;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Round trips and throughput of lxdesk, its peers and the floor. Each peer is credited with its best way of sending.
 */
final class RoundTrips {
    private static final int WINDOW = 256;

    private final Map<String, List<Exchange>> latency = new LinkedHashMap<>();
    private final Map<String, List<Exchange>> throughput = new LinkedHashMap<>();
    private final Set<Contender> contenders = new LinkedHashSet<>();

    private RoundTrips() {}

    static void measure(URI url, Budget budget, Path scratch, Figures figures) throws Exception {
        RoundTrips run = new RoundTrips();
        try {
            run.enter(url, scratch);
            System.err.println("Timing round trips, one order in flight");
            budget.interleave(
                    run.latency.values().stream().flatMap(List::stream).toList());
            System.err.println("Timing throughput, " + WINDOW + " orders in flight");
            new Budget(budget.slice(), budget.warmUpRounds() / 2, budget.rounds() / 2)
                    .interleave(run.throughput.values().stream()
                            .flatMap(List::stream)
                            .toList());
            run.report(figures);
        } finally {
            for (Contender contender : run.contenders) {
                contender.close();
            }
        }
    }

    private void enter(URI url, Path scratch) throws IOException, InterruptedException {
        add(latency, "floor", new Floor(url), 1, Exchange.From.APPLICATION);
        for (Ours.Mode mode : Ours.Mode.values()) {
            String name = mode.name().toLowerCase(Locale.ROOT);
            Ours ours = new Ours(url, scratch.resolve(name), mode, builder -> builder);
            add(latency, name, ours, 1, Exchange.From.APPLICATION);
            if (mode == Ours.Mode.CALLER_DRIVEN) {
                add(throughput, name, ours, WINDOW, Exchange.From.REPLY);
            } else if (mode == Ours.Mode.CALLBACK) {
                add(latency, "chained_callback", ours, 1, Exchange.From.REPLY);
            }
        }
        addPeer("peer_jdk", new JdkPeer(url));
        addPeer("peer_okhttp", new OkHttpPeer(url));
        addPeer("peer_java_websocket", new JavaWebSocketPeer(url));
    }

    private void addPeer(String name, Peer peer) {
        add(latency, name, peer, 1, Exchange.From.values());
        add(throughput, name, peer, WINDOW, Exchange.From.values());
    }

    private void add(
            Map<String, List<Exchange>> to, String name, Contender contender, int inFlight, Exchange.From... ways) {
        contenders.add(contender);
        to.put(
                name,
                Stream.of(ways)
                        .map(from -> new Exchange(contender, from, inFlight))
                        .toList());
    }

    private void report(Figures figures) {
        double ours = roundTripNs("caller_driven", 50);
        figures.put("rtt_p50_over_floor", ours / roundTripNs("floor", 50));
        figures.put("peer_over_rtt_p50", roundTripNs("peer", 50) / ours);
        figures.put("peer_over_rtt_p99", roundTripNs("peer", 99) / roundTripNs("caller_driven", 99));
        figures.put("throughput_over_peer", ordersPerSecond("caller_driven") / ordersPerSecond("peer"));
        for (String name : latency.keySet()) {
            figures.put(name + "_rtt_p50_ns", roundTripNs(name, 50));
            figures.put(name + "_rtt_p99_ns", roundTripNs(name, 99));
        }
        throughput.keySet().forEach(name -> figures.put(name + "_orders_per_s", ordersPerSecond(name)));
    }

    private double roundTripNs(String prefix, double percentile) {
        return named(latency, prefix)
                .mapToDouble(run -> (double) run.roundTrips.getValueAtPercentile(percentile))
                .min()
                .orElseThrow();
    }

    private double ordersPerSecond(String prefix) {
        return named(throughput, prefix)
                .mapToDouble(Exchange::ordersPerSecond)
                .max()
                .orElseThrow();
    }

    private static Stream<Exchange> named(Map<String, List<Exchange>> runs, String prefix) {
        return runs.entrySet().stream()
                .filter(entry -> entry.getKey().startsWith(prefix))
                .flatMap(entry -> entry.getValue().stream());
    }
}
