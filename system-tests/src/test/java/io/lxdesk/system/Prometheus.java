package io.lxdesk.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** The machine's own Prometheus on loopback, scraping one port with the shipped rules, and its {@code promtool}. */
final class Prometheus implements AutoCloseable {
    static final Path OPS = Path.of("../ops").toAbsolutePath().normalize();
    static final Path RULES = OPS.resolve("prometheus/alerts.yml");
    private static final Pattern LISTENING = Pattern.compile("Listening on\" address=(127\\.0\\.0\\.1:[1-9]\\d*)\\s");

    private final HttpClient http = HttpClient.newHttpClient();
    private final Process process;
    private final Path log;

    Prometheus(Path dir, int target) throws IOException {
        Path config = Files.writeString(dir.resolve("prometheus.yml"), """
                global: {scrape_interval: 500ms, evaluation_interval: 500ms}
                rule_files: ['%s']
                scrape_configs: [{job_name: lxdesk, static_configs: [{targets: ['127.0.0.1:%d']}]}]
                """.formatted(RULES, target));
        this.log = dir.resolve("prometheus.log");
        this.process = new ProcessBuilder(
                        require("prometheus"),
                        "--config.file=" + config,
                        "--storage.tsdb.path=" + dir.resolve("tsdb"),
                        "--web.listen-address=127.0.0.1:0")
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
    }

    /** Skips the test if the program is absent, or fails it in CI. */
    static String require(String program) {
        boolean found = Stream.of(System.getenv("PATH").split(java.io.File.pathSeparator))
                .anyMatch(folder -> Files.isExecutable(Path.of(folder, program)));
        String missing = program + " is not on the PATH; install Debian's package prometheus";
        assertThat(found || !"true".equals(System.getenv("CI"))).as(missing).isTrue();
        Assumptions.assumeTrue(found, missing);
        return program;
    }

    /** Gives its output, and fails unless it succeeds. */
    static String promtool(String input, String... arguments) throws IOException, InterruptedException {
        Process tool = new ProcessBuilder(Stream.concat(Stream.of(require("promtool")), Stream.of(arguments))
                        .toList())
                .redirectErrorStream(true)
                .start();
        try (OutputStream in = tool.getOutputStream()) {
            in.write(input.getBytes(UTF_8));
        }
        String output = new String(tool.getInputStream().readAllBytes(), UTF_8);
        assertThat(tool.waitFor()).as(output).isZero();
        return output;
    }

    /** Throws {@link AssertionError} until it is ready. */
    JsonNode api(String path) throws IOException, InterruptedException {
        String said = Files.readString(log);
        Matcher address = LISTENING.matcher(said);
        assertThat(address.find()).as(said).isTrue();
        HttpResponse<String> answer = http.send(
                HttpRequest.newBuilder(URI.create("http://" + address.group(1) + "/api/v1/" + path))
                        .build(),
                HttpResponse.BodyHandlers.ofString());
        assertThat(answer.statusCode()).as(path + ": " + answer.body()).isEqualTo(200);
        return Desk.json(answer.body()).path("data");
    }

    JsonNode query(String expression) throws IOException, InterruptedException {
        return api("query?query=" + URLEncoder.encode(expression, UTF_8)).path("result");
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
