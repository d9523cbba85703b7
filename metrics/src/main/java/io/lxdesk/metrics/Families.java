package io.lxdesk.metrics;

import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.DataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot.HistogramDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricMetadata;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** One scrape's points, by name. It refuses any that would spoil the whole scrape. One thread uses it. */
final class Families {
    private static final Pattern NAME = Pattern.compile("[a-z][a-z0-9_]{0,127}");
    private static final Pattern RESERVED = Pattern.compile(".*_(total|bucket|count|sum|created|info)");

    private final Map<String, Family> families = new HashMap<>();

    private record Family(String help, Class<?> type, Map<Labels, DataPointSnapshot> points) {}

    /** Throws {@link IllegalArgumentException}, with a message that repeats no label's value. */
    void add(String name, String help, DataPointSnapshot point) {
        boolean isCounter = point instanceof CounterDataPointSnapshot;
        if (isCounter != name.endsWith("_total")) {
            throw new IllegalArgumentException("a counter's name ends in _total, and no other does");
        }
        String base = isCounter ? name.substring(0, name.length() - "_total".length()) : name;
        if (!NAME.matcher(base).matches() || RESERVED.matcher(base).matches()) {
            throw new IllegalArgumentException("it is not a name in lower case without a reserved ending");
        }
        Family family = families.computeIfAbsent(base, unused -> new Family(help, point.getClass(), new HashMap<>()));
        if (family.type() != point.getClass()) {
            throw new IllegalArgumentException("another type of series has that name");
        }
        if (family.points().putIfAbsent(point.getLabels(), point) != null) {
            throw new IllegalArgumentException("it is reported twice; make the two parts two sources");
        }
    }

    MetricSnapshots toSnapshots() {
        List<MetricSnapshot> all = new ArrayList<>();
        families.forEach((name, family) -> {
            MetricMetadata about = new MetricMetadata(name, family.help());
            if (family.type() == CounterDataPointSnapshot.class) {
                all.add(new CounterSnapshot(about, pointsOf(family, CounterDataPointSnapshot.class)));
            } else if (family.type() == GaugeDataPointSnapshot.class) {
                all.add(new GaugeSnapshot(about, pointsOf(family, GaugeDataPointSnapshot.class)));
            } else {
                all.add(new HistogramSnapshot(about, pointsOf(family, HistogramDataPointSnapshot.class)));
            }
        });
        return new MetricSnapshots(all);
    }

    private static <T> List<T> pointsOf(Family family, Class<T> type) {
        return family.points().values().stream().map(type::cast).toList();
    }
}
