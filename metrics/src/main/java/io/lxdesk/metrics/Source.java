package io.lxdesk.metrics;

import io.lxdesk.spi.LatencyBuckets;
import io.lxdesk.spi.MeterSink;
import io.lxdesk.spi.Metered;
import io.prometheus.metrics.model.snapshots.ClassicHistogramBuckets;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.DataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Exemplars;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot.HistogramDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Asks one source's parts for their readings, and bounds their labels. Any thread may call it. */
final class Source {
    static final int MAX_LABEL_SETS = 1024;
    static final int MAX_SERIES = 8192;
    private static final int MAX_VALUE_LENGTH = 300;
    private static final Pattern LABEL = Pattern.compile("(?!source$|le$)[a-z][a-z0-9_]{0,63}");
    private static final System.Logger LOG = System.getLogger(LxCollector.class.getName());

    private final String name;
    private final List<Metered> parts;
    private final Labels own;
    /** Kept from scrape to scrape, since labels that keep changing fill Prometheus just as many at once do. */
    private final Map<String, Set<Labels>> admitted = new HashMap<>();

    private int admittedCount;
    private volatile String lastProblem = "";

    Source(String name, List<Metered> parts) {
        this.name = name;
        this.parts = parts;
        this.own = name.isEmpty() ? Labels.EMPTY : Labels.of("source", name);
    }

    void collect(Families families) {
        Scrape scrape = new Scrape(families);
        int failed = 0;
        for (Metered part : parts) {
            try {
                part.report(scrape);
            } catch (RuntimeException | LinkageError | InternalError e) {
                // The others' readings matter most when something is broken. The message could hold a secret.
                failed++;
                scrape.note(part.getClass().getName() + " threw " + e.getClass().getName());
            }
        }

        families.add(
                "lxdesk_metrics_dropped_series",
                "Readings left out of this scrape: over the cap on labels, repeated or malformed.",
                new GaugeDataPointSnapshot(scrape.dropped, own, null));
        families.add(
                "lxdesk_metrics_failed_parts",
                "Parts of the source that failed to report in this scrape.",
                new GaugeDataPointSnapshot(failed, own, null));
        if (!scrape.problem.isEmpty() && !scrape.problem.equals(lastProblem)) {
            LOG.log(
                    System.Logger.Level.WARNING,
                    "metrics" + (name.isEmpty() ? "" : " of " + name) + ": " + scrape.problem);
        }
        lastProblem = scrape.problem;
    }

    private Labels labelsOf(String[] pairs) {
        if (pairs.length % 2 != 0) {
            throw new IllegalArgumentException("a label has no value");
        }
        for (int i = 0; i < pairs.length; i += 2) {
            if (!LABEL.matcher(pairs[i]).matches() || pairs[i + 1].length() > MAX_VALUE_LENGTH) {
                throw new IllegalArgumentException("a label's name is malformed or reserved, or its value too long");
            }
        }
        return Labels.of(pairs).merge(own);
    }

    private synchronized void admit(String series, Labels labels) {
        Set<Labels> known = admitted.getOrDefault(series, Set.of());
        if (known.contains(labels)) {
            return;
        }
        if (known.size() == MAX_LABEL_SETS || admittedCount == MAX_SERIES) {
            throw new IllegalArgumentException(
                    "a name may have " + MAX_LABEL_SETS + " sets of labels, and a source " + MAX_SERIES + " in all");
        }
        admitted.computeIfAbsent(series, unused -> new HashSet<>()).add(labels);
        admittedCount++;
    }

    private final class Scrape implements MeterSink {
        private final Families families;
        private int dropped;
        private String problem = "";

        Scrape(Families families) {
            this.families = families;
        }

        @Override
        public void counter(String series, String help, double value, String... labels) {
            add(series, help, labels, all -> new CounterDataPointSnapshot(value, all, null, 0));
        }

        @Override
        public void gauge(String series, String help, double value, String... labels) {
            add(series, help, labels, all -> new GaugeDataPointSnapshot(value, all, null));
        }

        @Override
        public void histogram(String series, String help, LatencyBuckets latencies, String... labels) {
            ClassicHistogramBuckets buckets = ClassicHistogramBuckets.of(LatencyBuckets.bounds(), latencies.counts());
            double sum = latencies.sumSeconds();
            add(series, help, labels, all -> new HistogramDataPointSnapshot(buckets, sum, all, Exemplars.EMPTY, 0));
        }

        private void add(String series, String help, String[] pairs, Function<Labels, DataPointSnapshot> point) {
            try {
                if (series.startsWith("lxdesk_metrics_")) {
                    throw new IllegalArgumentException("the name is the collector's own");
                }
                Labels labels = labelsOf(pairs);
                admit(series, labels);
                families.add(series, help, point.apply(labels));
            } catch (IllegalArgumentException e) {
                dropped++;
                note(series + " is left out: " + e.getMessage());
            }
        }

        private void note(String text) {
            problem = problem.isEmpty() ? text : problem;
        }
    }
}
