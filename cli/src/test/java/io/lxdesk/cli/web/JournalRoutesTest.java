package io.lxdesk.cli.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.lxdesk.audit.Journal;
import io.lxdesk.audit.JournalReader;
import io.lxdesk.spi.AuditEvent;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Map;
import java.util.Queue;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JournalRoutesTest extends Served {
    private static final int RECORDS = 120;

    @Override
    void prepare() {
        try (Journal journal = Journal.open(dir.resolve("audit"))) {
            for (int i = 1; i <= RECORDS; i++) {
                journal.append(new AuditEvent()
                        .begin(AuditKind.DECISION)
                        .set(AuditField.SYMBOL, i % 2 == 0 ? "ETH-USD" : "BTC-USD")
                        .set(AuditField.NONCE, Long.MAX_VALUE)
                        .set(AuditField.DETAIL, "step " + i + "."));
            }
        }
    }

    private void damage(int step) throws IOException {
        try (DirectoryStream<Path> files = Files.newDirectoryStream(dir.resolve("audit"), "*.cq4");
                RandomAccessFile queue =
                        new RandomAccessFile(files.iterator().next().toFile(), "rw")) {
            byte[] start = new byte[1 << 20];
            queue.read(start);
            queue.seek(new String(start, StandardCharsets.ISO_8859_1).indexOf("step " + step + "."));
            queue.write('S');
        }
    }

    private static JsonNode verified(Caller caller) {
        return await().pollInterval(Duration.ofMillis(10))
                .until(
                        () -> caller.get("/api/verification").json(),
                        state -> state.path("percent").isNull())
                .path("result");
    }

    private static String ticket(Caller caller, String query) {
        return caller.post("/api/export?" + query, Map.of()).json().path("url").asText();
    }

    @Test
    void pagesMeetWithoutAGapOrARepeat() {
        Caller viewer = as(Role.VIEWER);
        JsonNode first = viewer.get("/api/records?symbol=eth-usd").json();
        JsonNode second = viewer.get("/api/records?symbol=eth-usd&limit=10&before=" + first.at("/records/49/sequence"))
                .json();

        assertThat(Stream.of(first, second).flatMap(page -> page.findValuesAsText("text").stream()))
                .containsExactlyElementsOf(IntStream.range(0, 60)
                        .mapToObj(i -> "step " + (RECORDS - 2 * i) + ".")
                        .toList());
        assertThat(first.path("hasOlder").asBoolean()).isTrue();
        assertThat(second.path("hasOlder").asBoolean()).isFalse();
        assertThat(first.at("/records/0/fields/nonce").textValue()).isEqualTo("9223372036854775807");
    }

    @Test
    void aBadSearchSaysWhatIsWrong() {
        Caller viewer = as(Role.VIEWER);
        Map.of(
                        "simbol=ETH-USD", "unknown parameter 'simbol'",
                        "from=yesterday", "'from' must be a time",
                        "kind=gossip", "'gossip' is not a kind",
                        "limit=201", "from 1 to 200",
                        "before=0", "'before' must be")
                .forEach((query, why) -> viewer.get("/api/records?" + query).isRefused(400, why));
    }

    @Test
    void aTicketGivesOneExportForAShortWhile() {
        Caller viewer = as(Role.VIEWER);
        String used = ticket(viewer, "format=jsonl&symbol=BTC-USD");
        String late = ticket(viewer, "format=csv");

        assertThat(anonymous.get(used).response().body()).hasLineCount(60).doesNotContain("ETH-USD");
        anonymous.get(used).isRefused(403, "has been used");
        anonymous.get("/download?ticket=" + viewer.token()).isRefused(403, "has been used");
        pass(ExportRoutes.TICKET_LIFE);
        anonymous.get(late).isRefused(403, "has expired");
    }

    @Test
    void damageThatComesLaterIsFoundWithoutBeingAskedFor() throws IOException {
        Caller viewer = as(Role.VIEWER);
        assertThat(verified(viewer).path("last").asInt()).isEqualTo(RECORDS);
        damage(70);
        assertThat(verified(viewer).path("problem").isNull()).isTrue();

        pass(Duration.ofSeconds(30));
        assertThat(verified(viewer).path("firstBad").asInt()).isEqualTo(70);
        viewer.get("/api/records?limit=200").isRefused(409, "70");
        assertThat(viewer.get("/api/records?before=70")
                        .json()
                        .at("/records/0/text")
                        .asText())
                .isEqualTo("step 69.");
    }

    @Test
    void anExportOfADamagedJournalFailsOrSaysSoInItsName() throws IOException {
        Caller viewer = as(Role.VIEWER);
        verified(viewer);
        damage(70);
        String unaware = ticket(viewer, "format=jsonl");
        assertThatThrownBy(() -> anonymous.get(unaware)).isInstanceOf(UncheckedIOException.class);

        assertThat(verified(viewer).path("firstBad").asInt()).isEqualTo(70);
        Caller.Answer part = anonymous.get(ticket(viewer, "format=jsonl"));
        assertThat(part.response().body()).hasLineCount(69);
        assertThat(part.response().headers().firstValue("Content-Disposition").orElseThrow())
                .contains("DAMAGED-after-record-69.jsonl");
    }

    @Test
    void aNamesTicketsGiveWayOnlyToItsOwn() {
        String operators = ticket(as(Role.OPERATOR), "format=jsonl");
        Caller viewer = as(Role.VIEWER);
        String oldest = ticket(viewer, "format=jsonl");
        IntStream.range(0, ExportRoutes.MAX_TICKETS_PER_NAME).forEach(i -> ticket(viewer, "format=csv"));

        anonymous.get(oldest).isRefused(403, "has expired");
        assertThat(anonymous.get(operators).response().body()).hasLineCount(RECORDS);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/api/records?limit=200", "/api/order?id=any"})
    void aReadingThatMeetsDamageEndsTheVerdict(String reading) throws IOException {
        Caller viewer = as(Role.VIEWER);
        assertThat(verified(viewer).path("problem").isNull()).isTrue();
        damage(70);

        viewer.get(reading).isRefused(409, "70");
        assertThat(verified(viewer).path("firstBad").asInt()).isEqualTo(70);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aJournalThatHasGoneIsNotIntact(boolean directoryStays) throws IOException {
        Caller viewer = as(Role.VIEWER);
        assertThat(verified(viewer).path("problem").isNull()).isTrue();
        Files.move(dir.resolve("audit"), dir.resolve("elsewhere"));
        if (directoryStays) {
            Files.createDirectory(dir.resolve("audit"));
        }

        assertThat(viewer.get("/api/records").status()).isEqualTo(directoryStays ? 400 : 200);
        assertThat(verified(viewer).isMissingNode()).isTrue();
    }

    private Verifications runBy(Queue<Runnable> passes) {
        JournalSource source = new JournalSource(JournalReader.of(dir.resolve("audit")), false, record -> "");
        Verifications verifications = new Verifications(source, passes::add, () -> now);
        verifications.start();
        passes.remove().run();
        return verifications;
    }

    @Test
    void aPassThatDamageOvertookIsRepeatedOnceAndNotBelieved() {
        Queue<Runnable> passes = new ArrayDeque<>();
        Verifications verifications = runBy(passes);
        verifications.start();
        for (int pass = 0; pass < 2; pass++) {
            verifications.doubt("record 70 is damaged");
            assertThat(verifications.latest()).isEmpty();
            passes.remove().run();
            assertThat(verifications.latest()).isEmpty();
        }
        verifications.doubt("record 70 is damaged");
        assertThat(passes).isEmpty();

        verifications.start();
        passes.remove().run();
        assertThat(verifications.latest().orElseThrow().isIntact()).isTrue();
    }

    @Test
    void onlyAVerdictThatNobodyWatchedIsOverdue() {
        Queue<Runnable> passes = new ArrayDeque<>();
        Verifications verifications = runBy(passes);
        pass(Duration.ofMinutes(1));
        assertThat(verifications.state(false).path("isOverdue").asBoolean()).isFalse();
        passes.remove().run();

        pass(Duration.ofDays(3));
        assertThat(verifications.state(false).path("isOverdue").asBoolean()).isTrue();
        passes.remove().run();
        assertThat(verifications.state(false).path("isOverdue").asBoolean()).isFalse();
    }
}
