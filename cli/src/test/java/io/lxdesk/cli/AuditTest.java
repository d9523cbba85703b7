package io.lxdesk.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.lxdesk.audit.Journal;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AuditTest extends Terminal {
    private static final String SUBMIT = "order submit @/orders.csv --config @/desk.yaml";

    private void configure(String settings) throws IOException {
        String desk = Files.readString(dir.resolve("desk.yaml"));
        write(
                "desk.yaml",
                desk.replaceFirst("(?m)^audit:.*\n( +.*\n)*", "audit: {directory: audit, " + settings + "}\n"));
    }

    @Test
    void aSignedEncryptedJournalIsVerifiedByAStrangerAndReadByTheDesk() throws IOException {
        String key = run("audit new-checkpoint-key @/sign.pem").exits(0).out().strip();
        run("audit new-encryption-key @/keys --id one").exits(0);
        configure("checkpointKey: sign.pem, checkpointCopy: kept, encryptionKeys: keys, syncBeforeSend: true");
        run(SUBMIT).exits(0);
        run("audit new-encryption-key @/keys --id two").exits(0);
        run(SUBMIT).exits(0);

        assertThat(run("audit verify @/audit").exits(0).err()).contains("would not show: give --key");
        assertThat(run("audit verify @/audit --key " + key + " --checkpoints @/kept")
                        .exits(0)
                        .err())
                .isEqualTo("Checkpoints confirm every record.\n");
        assertThat(dir.resolve("kept"))
                .content()
                .endsWith(run("audit checkpoint @/audit").exits(0).out());
        run("audit search @/audit").isOneLineSaying(2, "encrypted with the key 'one', which was not given");
        assertThat(run("audit search @/audit --keys @/keys --kind send")
                        .exits(0)
                        .out())
                .hasLineCount(6);
        assertThat(run("audit copy --config @/desk.yaml --into @/copy").exits(0).out())
                .contains("intact");
        run("audit copy @/audit --into @/copy").isOneLineSaying(2, "not empty");

        Files.delete(dir.resolve("sign.pem"));
        configure("checkpointKey: sign.pem, trustedKeys: ['" + key + "']");
        assertThat(run("audit verify --config @/desk.yaml").exits(0).err()).contains("confirm every record");
    }

    @Test
    void verifyNamesTheFirstBadRecordForMachines() throws IOException {
        run(SUBMIT).exits(0);
        long first = run("audit search @/audit --symbol eth-usd --json")
                .out()
                .lines()
                .mapToLong(line -> Long.parseLong(line.replaceFirst("\\{\"sequence\":(\\d+).*", "$1")))
                .findFirst()
                .orElseThrow();
        damageJournal();

        assertThat(run("audit verify @/audit --json")
                        .exits(1)
                        .json()
                        .path("firstBad")
                        .asLong())
                .isEqualTo(first);
        run("audit search @/audit --last 100").isOneLineSaying(1, "record " + first + " is bad");
    }

    @Test
    void searchAndTraceSpeakPlainly() throws IOException {
        edit("desk.yaml", "# trader: ann", "trader: ann");
        write(
                "orders.csv",
                "symbol,side,price,quantity,client_order_id\nBTC-USD,buy,50010,0.1,mine\nETH-USD,buy,1,1,b\n");
        run(SUBMIT).exits(0);
        run("order place --config @/desk.yaml --symbol DOGE-USD --side buy --price 1 --quantity 1")
                .exits(1);

        assertThat(run("audit search @/audit --status denied --actor ann --from 1h")
                        .exits(0)
                        .out())
                .hasLineCount(1)
                .contains("place buy 1 DOGE-USD at 1 denied by rule allowedSymbols");
        assertThat(run("audit search @/audit --to 2020-01-01").exits(0).err()).isEqualTo("No record matches.\n");
        assertThat(run("audit export @/audit --format csv --order b --kind send")
                        .exits(0)
                        .out())
                .hasLineCount(2);
        assertThat(run("audit trace @/audit mine").exits(0).out())
                .startsWith("Trace ")
                .containsSubsequence(
                        "place buy 0.1 BTC-USD at 50010 allowed, value 5001",
                        "signed by local",
                        "sent place",
                        "place accepted in ",
                        "order filled")
                .contains("filled buy 0.1 BTC-USD at ")
                .doesNotContain("ETH-USD");
        run("audit trace --config @/desk.yaml --order absent").isOneLineSaying(1, "no order has the id 'absent'");
    }

    @Test
    void tailShowsTheLastRecordsAndThenWhatIsWritten() {
        run(SUBMIT).exits(0);
        try (Background tail = new Background(this, Output.FILE, "audit tail @/audit --last 1 --kind send")) {
            String place = "order place --config @/desk.yaml --symbol BTC-USD --side buy --price 100 --quantity 0.25";
            tail.shows("sent place");
            tail.shows("0.25 BTC-USD", () -> run(place).exits(0));
            tail.console.stop.request();

            assertThat(tail.end().exits(0).out()).hasLineCount(2);
        }
    }

    @Test
    void theBarIsDrawnOnStandardErrorAndCleared() {
        run(SUBMIT).exits(0);

        assertThat(run("audit verify @/audit --progress --json").exits(0).err())
                .matches("\r\\[#{30}] 100%, 0 s left\r +\r");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "verify | either the journal's directory or --config",
                "verify @/audit --key abc | --key: expected a checkpoint's public key",
                "verify @/audit --checkpoints @/absent | no readable file of checkpoints",
                "verify @/audit --keys @/desk.yaml | line 1: expected 'lxdesk-journal-keys 1'",
                "search @/audit --from yesterday | --from: 'yesterday' is not a time",
                "search @/audit --from 2026-01-02 --to 2026-01-01 | --from must be before --to",
                "search @/audit --kind trade | --kind: 'trade' is not one of",
                "trace @/audit | give one --order"
            })
    void badUsageNamesTheFlag(String line, String complaint) {
        Journal.open(dir.resolve("audit")).close();

        run("audit " + line).isOneLineSaying(2, complaint);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "retainDays: 0 | audit.retainDays: records are kept for at least one day",
                "syncEvry: 1s | the nearest valid key is 'syncEvery'",
                "checkpointKey: canary | audit.checkpointKey: the file cannot be read",
                "checkpointCopy: kept | key 'checkpointKey' must be given with it"
            })
    void aMistakeInTheSettingsStopsOrdersButNotAHalt(String settings, String complaint) throws IOException {
        run(SUBMIT).exits(0);
        configure(settings);

        run(SUBMIT).isOneLineSaying(2, complaint);
        run("halt --config @/desk.yaml --reason test").exits(0);
    }
}
