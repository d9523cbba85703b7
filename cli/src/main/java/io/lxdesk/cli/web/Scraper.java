package io.lxdesk.cli.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the desk's Prometheus endpoint, and serves what it said. Any thread may call it. */
final class Scraper {
    static final Duration EVERY = Duration.ofSeconds(2);
    private static final Duration STALE_AFTER = Duration.ofSeconds(15);
    private static final int TIMEOUT_MS = 3000;
    private static final int MAX_BYTES = 4 << 20;
    // The others are histograms, or amounts that have been through a double.
    private static final Pattern SHOWN = Pattern.compile("(?!.*_(bucket|sum|count)$|policy_limit|cache_outstanding).*");

    private final URI url;
    private final InstantSource clock;
    private final LatencyHistory roundTrip = new LatencyHistory("round_trip_seconds");
    private final LatencyHistory signing = new LatencyHistory("signing_seconds");
    private volatile Reading last;

    /** With a problem it has no samples, so that nothing old is shown as healthy. */
    record Reading(
            Instant time, List<Sample> samples, @Nullable String problem) {}

    Scraper(URI url, InstantSource clock) {
        this.url = url;
        this.clock = clock;
        this.last = new Reading(clock.instant(), List.of(), "it has not been read yet");
    }

    List<Route> routes() {
        return List.of(
                Route.get("/api/health", Role.VIEWER, call -> health()),
                Route.get(
                        "/api/latency",
                        Role.VIEWER,
                        call -> Call.object()
                                .<ObjectNode>set("roundTrip", roundTrip.toJson())
                                .set("signing", signing.toJson())));
    }

    Reading latest() {
        Reading reading = last;
        return reading.time().plus(STALE_AFTER).isAfter(clock.instant())
                ? reading
                : new Reading(reading.time(), List.of(), "it is slow to answer");
    }

    /** One thread at a time. */
    void scrape() {
        try {
            List<Sample> samples = Sample.parseAll(fetch());
            if (samples.isEmpty()) {
                throw new IOException("it has none of lxdesk's series");
            }
            keep(new Reading(clock.instant(), samples, null));
        } catch (IOException | IllegalArgumentException e) {
            keep(new Reading(clock.instant(), List.of(), Objects.requireNonNullElse(e.getMessage(), e.toString())));
        }
    }

    private void keep(Reading reading) {
        roundTrip.add(reading.time(), reading.samples());
        signing.add(reading.time(), reading.samples());
        last = reading;
    }

    private String fetch() throws IOException {
        HttpURLConnection call = (HttpURLConnection) url.toURL().openConnection(Proxy.NO_PROXY);
        call.setInstanceFollowRedirects(false);
        call.setConnectTimeout(TIMEOUT_MS);
        call.setReadTimeout(TIMEOUT_MS);
        call.setRequestProperty("Accept", "text/plain; version=0.0.4");
        try {
            if (call.getResponseCode() != HttpURLConnection.HTTP_OK) {
                throw new IOException("it answered with HTTP " + call.getResponseCode());
            }
            byte[] body = call.getInputStream().readNBytes(MAX_BYTES + 1);
            if (body.length > MAX_BYTES) {
                throw new IOException("its answer is larger than " + MAX_BYTES + " bytes");
            }
            return new String(body, UTF_8);
        } finally {
            call.disconnect();
        }
    }

    private JsonNode health() {
        Reading reading = latest();
        ObjectNode json = Call.object()
                .put("endpoint", url.getHost() + (url.getPort() < 0 ? "" : ":" + url.getPort()))
                .put("problem", reading.problem());
        ObjectNode series = json.putObject("series");
        for (Sample sample : reading.samples()) {
            if (SHOWN.matcher(sample.name()).matches()) {
                ObjectNode point = series.withArrayProperty(sample.name()).addObject();
                sample.labels().forEach(point::put);
                point.put("value", sample.value());
            }
        }
        return json;
    }
}
