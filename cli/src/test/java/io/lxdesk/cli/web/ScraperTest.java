package io.lxdesk.cli.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ScraperTest {
    private Instant now = Instant.parse("2030-01-31T12:00:00Z");

    private static List<Sample> histogram(int upTo1Ms, int upTo3Ms, int all) {
        return Sample.parseAll("""
                lxdesk_x_seconds_bucket{le="0.001"} %d
                lxdesk_x_seconds_bucket{le="3.0E-3"} %d
                lxdesk_x_seconds_bucket{le="+Inf"} %d
                """.formatted(upTo1Ms, upTo3Ms, all));
    }

    @Test
    void readsEscapedLabelsAndSkipsWhatIsNotOurs() {
        assertThat(Sample.parseAll("""
                        # HELP lxdesk_a text
                        jvm_threads 7
                        lxdesk_a{rule="x\\"} \\\\$1\\n",b=""} 1.5E3 1700000000
                        lxdesk_b NaN
                        """))
                .containsExactly(new Sample("a", Map.of("rule", "x\"} \\$1\n", "b", ""), new BigDecimal("1.5E3")));
    }

    @Test
    void percentilesAreOfWhatIsNewAndSurviveARestartAndAGap() {
        LatencyHistory history = new LatencyHistory("x_seconds");
        Stream.of(
                        histogram(1000, 1000, 1000),
                        histogram(1000, 1100, 1100),
                        histogram(10, 10, 20),
                        List.<Sample>of(),
                        histogram(50, 50, 50),
                        histogram(50, 50, 50))
                .forEach(samples -> history.add(now, samples));

        assertThat(history.toJson().get(1))
                .extracting(ScraperTest::micros)
                .containsExactly(null, 2000, 1000, null, null, null);
        assertThat(history.toJson().get(2))
                .extracting(ScraperTest::micros)
                .containsExactly(null, 2980, 3000, null, null, null);

        IntStream.range(0, 1000).forEach(i -> history.add(now, List.of()));
        assertThat(history.toJson().get(0)).hasSize(450);
    }

    private static Integer micros(JsonNode seconds) {
        return seconds.isNull()
                ? null
                : seconds.decimalValue().movePointRight(6).intValueExact();
    }

    @Test
    void nothingOldIsShownAsHealthyAndNoRedirectIsFollowed() throws IOException {
        try (FakeMetrics desk = new FakeMetrics()) {
            Scraper scraper = new Scraper(desk.url(), () -> now);
            desk.text = "lxdesk_connections_ready 2\n";
            scraper.scrape();
            assertThat(scraper.latest().samples()).hasSize(1);
            now = now.plusSeconds(15);
            assertThat(scraper.latest().samples()).isEmpty();

            Map.of(
                            "lxdesk_a 1\nlxdesk_b{x=1} 2\n", "line 2 is not",
                            "lxdesk_a 1e99999999\n", "line 1 is not",
                            "lxdesk_signing_seconds_bucket{le=\"x\"} 1\n", "bound is not a number",
                            "<html>", "none of lxdesk's series")
                    .forEach((text, problem) -> {
                        desk.text = text;
                        scraper.scrape();
                        assertThat(scraper.latest().problem()).contains(problem);
                    });
            desk.status = 302;
            scraper.scrape();
            assertThat(scraper.latest().problem()).contains("HTTP 302");
            assertThat(desk.calls).hasValue(6);
        }
    }
}
