package io.lxdesk.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lxdesk.sandbox.Sandbox;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class DeskMetricsTest extends Terminal {
    private static final String PLACE =
            "order place --config @/desk.yaml --symbol BTC-USD --side buy --price 49000 --quantity ";
    private static final String COMMENTED = "# metrics: {listen: \"127.0.0.1:9464\"}";

    @Test
    void aCommandThatTradesServesItsClientItsGateAndItsJournalWhileItRuns() throws Exception {
        String key = run("approvals new-key --unencrypted @/ann.pem").exits(0).out();
        edit("policy.yaml", "tiers:", "approvers:\n  ann: " + key + "tiers:");
        edit("policy.yaml", "{approvals: 2}", "{approvals: 1}");
        edit("desk.yaml", COMMENTED, "trader: bo\nmetrics: {listen: '127.0.0.1:0'}");
        HttpClient http = HttpClient.newHttpClient();
        HttpRequest scrape;
        try (Background trader = new Background(this, Output.FILE, PLACE + "1")) {
            Matcher said = await().atMost(Duration.ofMinutes(1))
                    .until(
                            () -> Pattern.compile("(?s)Metrics are at (\\S+)\\s.*Waiting for approval: request (\\w+) ")
                                    .matcher(trader.err.toString()),
                            Matcher::find);
            scrape = HttpRequest.newBuilder(URI.create(said.group(1))).build();

            assertThat(http.send(scrape, HttpResponse.BodyHandlers.ofString()).body())
                    .contains(
                            "lxdesk_policy_approvals_pending 1.0", "lxdesk_requests_pending 1.0", "provider=\"local\"")
                    .contains("lxdesk_journal_writable 1.0", "lxdesk_metrics_dropped_series 0.0");

            run("approvals approve " + said.group(2) + " --config @/desk.yaml --key @/ann.pem")
                    .exits(0);
            trader.end().exits(0);
        }
        new ServerSocket(scrape.uri().getPort(), 1, InetAddress.getLoopbackAddress()).close();
    }

    @Test
    void aBusyPortStopsNoOrderAndOnlyATraderAsksForIt() throws IOException {
        try (Sandbox venue = externalVenue();
                ServerSocket busy = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            String address = "127.0.0.1:" + busy.getLocalPort();
            edit("desk.yaml", COMMENTED, "metrics: {listen: '" + address + "'}");

            assertThat(run(PLACE + "0.1").exits(0).err())
                    .contains("warning: cannot serve metrics on " + address, "going on without them");
            assertThat(run("order list --config @/desk.yaml").exits(0).err()).doesNotContainIgnoringCase("metrics");
            assertThat(run("order cancel-all --config @/desk.yaml").exits(0).err())
                    .doesNotContainIgnoringCase("metrics");
            assertThat(venue.orders()).singleElement().asString().containsIgnoringCase("cancelled");
        }
    }

    @Test
    void aMistakeIsPlacedAndStopsNoCancel() throws IOException {
        edit("desk.yaml", COMMENTED, "metrics: {listen: 9464}");

        Run refused = run(PLACE + "0.1");
        refused.isOneLineSaying(2, "'9464' is not a host and port");
        assertThat(refused.err()).contains("desk.yaml", "metrics.listen");
        run("order cancel-all --config @/desk.yaml").exits(0);
    }
}
