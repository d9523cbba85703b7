package io.lxdesk.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lxdesk.spi.Metered;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.regex.Pattern;

/**
 * Collects from clients, gates, journals and whatever else is {@link Metered}, for a Prometheus registry or a {@link
 * MetricsServer}. It keeps no figures: each scrape asks its sources, on the scraping thread. Give a registry one
 * collector, with all the sources. Any thread may call it.
 */
public final class LxCollector implements MultiCollector {
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9_.-]{0,64}");
    private static final int MAX_SOURCES = 256;

    private final Map<String, Source> sources = new ConcurrentSkipListMap<>();

    /**
     * Adds the parts of a process's only source, such as a client with its gate and its journal. Its name is empty, so
     * its series have no label {@code source}.
     *
     * @throws IllegalArgumentException if this has been called before
     */
    public LxCollector add(Metered... parts) {
        return add("", parts);
    }

    /**
     * Adds the parts of one of several sources. Two clients are two sources, and so are two gates or two caches.
     *
     * @param name the value of the label {@code source} on each of their series
     * @throws IllegalArgumentException if the name is taken, or is not a short word
     * @throws IllegalStateException if there are 256 sources already
     */
    public synchronized LxCollector add(String name, Metered... parts) {
        if (!NAME.matcher(name).matches()) {
            throw new IllegalArgumentException(
                    "a source's name is up to 64 letters, digits, dots, hyphens and underscores, not '" + name + "'");
        }
        if (sources.containsKey(name)) {
            throw new IllegalArgumentException("there is a source named '" + name + "' already");
        }
        if (sources.size() == MAX_SOURCES) {
            throw new IllegalStateException("there are " + MAX_SOURCES + " sources; remove those that are closed");
        }
        sources.put(name, new Source(name, List.of(parts)));
        return this;
    }

    /** Ends a source's series, and returns whether it was there. Closing its parts does not do that. */
    public boolean remove(String name) {
        return sources.remove(name) != null;
    }

    @Override
    public MetricSnapshots collect() {
        Families families = new Families();
        sources.values().forEach(source -> source.collect(families));
        return families.toSnapshots();
    }

    /** One scrape in Prometheus's text format, for a web server of your own. */
    public String text() {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try {
            PrometheusTextFormatWriter.create().write(out, collect());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return out.toString(UTF_8);
    }
}
