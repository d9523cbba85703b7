package io.lxdesk.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.lxdesk.LxClient;
import io.lxdesk.Order;
import io.lxdesk.Side;
import io.lxdesk.audit.CheckpointKey;
import io.lxdesk.audit.Journal;
import io.lxdesk.audit.JournalReader;
import io.lxdesk.audit.forward.ForwardTarget;
import io.lxdesk.audit.forward.Forwarder;
import io.lxdesk.cache.OrderCache;
import io.lxdesk.custody.Custodian;
import io.lxdesk.metrics.LxCollector;
import io.lxdesk.metrics.MetricsServer;
import io.lxdesk.policy.PolicyGate;
import io.lxdesk.threshold.EmbeddedCluster;
import io.lxdesk.threshold.KeyScheme;
import io.lxdesk.threshold.SignerNode;
import io.lxdesk.threshold.Signers;
import java.io.InputStream;
import java.math.BigDecimal;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.Test;

/** The shipped rules, dashboard and manual against a desk with every part, and against Prometheus itself. */
class PrometheusTest extends Desk {
    private static final Pattern SELECTOR = Pattern.compile("lxdesk_\\w+(\\{[^}]*})?");
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{ ?(?:\\$labels\\.)?(\\w+) ?}}");
    private static final Path DASHBOARD = Prometheus.OPS.resolve("grafana/dashboard.json");

    private final LxCollector collector = new LxCollector();
    private LxClient client;
    private PolicyGate gate;

    private void openDesk() throws Exception {
        Journal journal = own(Journal.builder(dir.resolve("audit"))
                .checkpoints(CheckpointKey.generate())
                .open());
        gate = own(policy("maxOrderValue: 10000\ndailyLimit: 1000000")
                .state(dir.resolve("state"))
                .shared(new SoleHost(() -> {}))
                .build());
        EmbeddedCluster cluster = own(
                EmbeddedCluster.start(2, (id, nodes, store) -> SignerNode.builder(nodes, store, gate, event -> {})));
        Signers signers = own(cluster.trader().timeout(Duration.ofMinutes(1)).build());
        Signers admin = own(cluster.admin().timeout(Duration.ofMinutes(1)).build());
        signers.wallet(
                admin.generate(KeyScheme.ECDSA, 2, List.of(1, 2), step -> {}).id(), "m", 0);
        client = connect(signingTo(signedVenue(), WALLET).gate(gate).audit(journal));
        client.place(RESTING);
        OrderCache cache = own(OrderCache.builder(client, new BigDecimal("1e6")).build());
        Custodian custodian = Custodians.open("copper", this, event -> {}).custodian();
        // A target that never answers has every series too.
        int silent =
                own(new ServerSocket(0, 1, InetAddress.getLoopbackAddress())).getLocalPort();
        Forwarder forwarder = own(Forwarder.builder(JournalReader.of(dir.resolve("audit")), "desk")
                .target(ForwardTarget.syslog("siem", "127.0.0.1", silent, SSLContext.getDefault()))
                .timeout(Duration.ofSeconds(1))
                .onProblem(problem -> {})
                .start());
        collector.add("desk", client, gate, journal, forwarder, cache, signers, custodian);
        collector.add("node", cluster.node(1).orElseThrow());
    }

    private static List<String> find(Pattern pattern, int group, String text) {
        return pattern.matcher(text)
                .results()
                .map(match -> match.group(group))
                .distinct()
                .toList();
    }

    @Test
    void everyAlertPassesItsTestInPromtool() throws Exception {
        Path tests = Prometheus.RULES.resolveSibling("alerts_test.yml");
        assertThat(find(Pattern.compile("alertname: (\\w+)"), 1, Files.readString(tests)))
                .isNotEmpty()
                .isEqualTo(find(Pattern.compile("alert: (\\w+)"), 1, Files.readString(Prometheus.RULES)));

        Prometheus.promtool("", "check", "rules", Prometheus.RULES.toString());
        Prometheus.promtool("", "test", "rules", tests.toString());
    }

    @Test
    void theManualListsWhatIsExportedAndTheRulesAndTheDashboardUseNothingElse() throws Exception {
        openDesk();
        String text = collector.text();
        assertThat(text.lines().filter(line -> line.startsWith("lxdesk_metrics_")))
                .hasSize(4)
                .allMatch(line -> line.endsWith(" 0.0"));
        List<String> exported = find(Pattern.compile("# TYPE lxdesk_(\\w+)"), 1, text);

        String firstColumn = String.join(
                " ", find(Pattern.compile("(?m)^\\|([^|]*)"), 1, Files.readString(Path.of("../docs/metrics.md"))));
        assertThat(find(Pattern.compile("`(\\w+)`"), 1, firstColumn)).containsExactlyInAnyOrderElementsOf(exported);
        for (Path file : List.of(Prometheus.RULES, DASHBOARD)) {
            assertThat(find(Pattern.compile("lxdesk_(\\w+?)(_bucket)?\\b"), 1, Files.readString(file)))
                    .isNotEmpty()
                    .isSubsetOf(exported);
        }
    }

    @Test
    void prometheusScrapesADeskAndAnswersEveryPanelAndRule() throws Exception {
        Prometheus.require("promtool");
        Prometheus.require("prometheus");
        openDesk();
        MetricsServer server = own(MetricsServer.start(collector, new InetSocketAddress("127.0.0.1", 0)));
        Prometheus prometheus = own(new Prometheus(dir, server.port()));
        try (InputStream scrape = URI.create("http://127.0.0.1:" + server.port() + "/metrics")
                .toURL()
                .openStream()) {
            String text = new String(scrape.readAllBytes(), UTF_8);
            assertThat(text).contains("lxdesk_round_trip_seconds_bucket");
            assertThat(Prometheus.promtool(text, "check", "metrics")).isEmpty();
        }

        List<JsonNode> targets = new ArrayList<>();
        json(Files.readString(DASHBOARD))
                .path("panels")
                .forEach(panel -> panel.path("targets").forEach(targets::add));
        assertThat(targets).isNotEmpty();
        for (JsonNode target : targets) {
            String query =
                    target.path("expr").asText().replace("$instance", ".+").replace("$__rate_interval", "1m");
            await().pollInterval(Duration.ofMillis(50)).untilAsserted(() -> {
                // The panel of refusals shows only those that are rising.
                failure(client.placeAsync(Order.limit("BTC-USD", Side.BUY, "49000", "1")));
                failure(client.placeAsync(Order.limit("NO-USD", Side.BUY, "1", "1")));
                assertAnswers(prometheus, query, target.path("legendFormat").asText());
            });
        }

        List<JsonNode> rules = new ArrayList<>();
        prometheus
                .api("rules")
                .path("groups")
                .forEach(group -> group.path("rules").forEach(rules::add));
        assertThat(rules).isNotEmpty();
        for (JsonNode rule : rules) {
            assertThat(rule.path("lastError").asText()).isEmpty();
            for (String selector : find(SELECTOR, 0, rule.path("query").asText())) {
                assertAnswers(
                        prometheus, selector, rule.at("/annotations/summary").asText());
            }
        }

        gate.halt("ann", "a drill");
        await().untilAsserted(() -> assertAnswers(
                prometheus, "ALERTS{alertname='LxdeskTradingRestricted', alertstate='firing', state='halted'}", ""));
    }

    /** With at least one series, which has each label that the text shows. */
    private static void assertAnswers(Prometheus prometheus, String query, String text) throws Exception {
        JsonNode series = prometheus.query(query);
        assertThat(series).as(query).isNotEmpty();
        assertThat(find(PLACEHOLDER, 1, text)).as(query).allMatch(series.get(0).path("metric")::has);
    }
}
