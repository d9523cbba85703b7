package io.lxdesk.metrics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lxdesk.spi.LatencyBuckets;
import io.lxdesk.spi.Metered;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CollectorTest {
    private final LxCollector collector = new LxCollector();

    private static Metered hits(long count) {
        return sink -> sink.counter("lxdesk_hits_total", "Hits.", count);
    }

    @Test
    void sourcesShareAFamilyAndComeAndGo() {
        collector.add(hits(1)).add("b", hits(2)).add("c", hits(3));
        assertThat(collector.text())
                .containsOnlyOnce("# TYPE lxdesk_hits_total counter")
                .contains("lxdesk_hits_total 1.0", "lxdesk_hits_total{source=\"b\"} 2.0", "{source=\"c\"} 3.0");

        assertThat(collector.remove("b")).isTrue();
        assertThat(collector.remove("b")).isFalse();
        assertThat(collector.text()).doesNotContain("\"b\"").contains("{source=\"c\"} 3.0");
        assertThatThrownBy(() -> collector.add("c", hits(0))).hasMessage("there is a source named 'c' already");
        assertThatThrownBy(() -> collector.add("two words", hits(0))).hasMessageContaining("not 'two words'");
    }

    @Test
    void joinsAnApplicationsOwnRegistryAndTakesLaterSources() {
        PrometheusRegistry registry = new PrometheusRegistry();
        registry.register(() -> GaugeSnapshot.builder()
                .name("app_quotes")
                .dataPoint(
                        GaugeSnapshot.GaugeDataPointSnapshot.builder().value(1).build())
                .build());
        registry.register(collector);
        collector.add(hits(1));

        assertThat(registry.scrape().stream().map(family -> family.getMetadata().getName()))
                .contains("app_quotes", "lxdesk_hits");
    }

    @Test
    void bucketsIncludeTheirBoundAndAddUp() {
        LatencyBuckets latencies = new LatencyBuckets();
        latencies.record(-5);
        latencies.record(1_000_000, 2);
        latencies.record(1_000_001);
        latencies.record(400_000_000_000L);

        assertThat(collector
                        .add(sink -> sink.histogram("lxdesk_t_seconds", "T.", latencies))
                        .text()
                        .lines())
                .contains(
                        "lxdesk_t_seconds_bucket{le=\"1.0E-5\"} 1",
                        "lxdesk_t_seconds_bucket{le=\"0.001\"} 3",
                        "lxdesk_t_seconds_bucket{le=\"0.0015\"} 4",
                        "lxdesk_t_seconds_bucket{le=\"300.0\"} 4",
                        "lxdesk_t_seconds_bucket{le=\"+Inf\"} 5",
                        "lxdesk_t_seconds_count 5",
                        "lxdesk_t_seconds_sum 400.003000001");
    }

    @Test
    void labelsThatKeepChangingAreCappedAcrossScrapes() {
        AtomicInteger next = new AtomicInteger();
        collector.add(sink -> {
            sink.gauge("lxdesk_leak", "Leaks.", 1, "id", "steady");
            for (int i = 0; i < 600; i++) {
                sink.gauge("lxdesk_leak", "Leaks.", 1, "id", "n" + next.incrementAndGet());
            }
        });

        assertThat(collector.text()).contains("lxdesk_metrics_dropped_series 0.0");
        assertThat(collector.text()).contains("lxdesk_metrics_dropped_series 177.0");
        assertThat(collector.text().lines().filter(line -> line.startsWith("lxdesk_leak")))
                .containsExactly("lxdesk_leak{id=\"steady\"} 1.0");
    }

    @Test
    void namesThatKeepChangingAreCappedToo() {
        collector.add(sink -> IntStream.range(0, Source.MAX_SERIES + 3).forEach(i -> sink.gauge("n" + i, "N.", 1)));
        assertThat(collector.text()).contains("lxdesk_metrics_dropped_series 3.0");
    }

    @Test
    void aBadReadingOrABrokenPartSpoilsNothingElse() {
        Metered broken = sink -> {
            throw new IllegalStateException("canary");
        };
        Metered careless = sink -> {
            sink.gauge("lxdesk_hits", "Another type.", 1, "a", "b");
            sink.gauge("lxdesk_bad_total", "Not a counter.", 1);
            sink.counter("lxdesk_bad", "A counter.", 1);
            sink.counter("lxdesk_bad_total", "Negative.", -1);
            sink.gauge("lxdesk_bad name", "A space.", 1);
            sink.gauge("lxdesk_bad", "Half a label.", 1, "a");
            sink.gauge("lxdesk_bad", "A reserved label.", 1, "source", "x");
            sink.gauge("lxdesk_bad", "Free text.", 1, "a", "x".repeat(301));
            sink.gauge("lxdesk_metrics_failed_parts", "Not its own.", 1);
            sink.gauge("lxdesk_good", "Escaped.", 1, "a", "q\"\n");
        };

        assertThat(collector.add(broken, hits(1), hits(2), careless).text())
                .contains(
                        "lxdesk_hits_total 1.0",
                        "lxdesk_good{a=\"q\\\"\\n\"} 1.0",
                        "lxdesk_metrics_dropped_series 10.0",
                        "lxdesk_metrics_failed_parts 1.0")
                .doesNotContain("lxdesk_bad", "canary");
    }
}
