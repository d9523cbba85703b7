package io.lxdesk.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.lxdesk.audit.JournalReader;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExamplesTest {
    @TempDir
    Path home;

    @Test
    void theAsyncAppMeetsEveryOutcome() {
        assertThat(outputOf(AsyncTradingApp::main))
                .containsExactly(
                        "buy 0.1 BTC-USD at 50010: FILLED",
                        "sell 1 ETH-USD at 3100: CANCELLED",
                        "buy 5 BTC-USD at 50010: REFUSED, value 250050 USD is above maxOrderValue 10000 USD",
                        "buy 100 LUX-USD at 1.4: REJECTED, insufficient balance",
                        "buy 200 LUX-USD at 1.51: FILLED");
    }

    @Test
    void theStrategyFiresMissesRecentresAndMeetsItsLimit() {
        // An order counts at its own price until its fill at 3001 has been heard of.
        assertThat(outputOf(PresigningStrategy::main))
                .map(line -> line.replaceFirst("of (4501\\.5|4502|4505\\.5) USD", "of 4506 USD"))
                .containsExactly(
                        "3001: taken",
                        "3002: taken",
                        "3010: no live pre-signed order",
                        "3009: taken",
                        "3008: value 1504 USD on top of 4506 USD used today is above dailyLimit 5000 USD",
                        "bought 1.5, unknown 0");
    }

    @Test
    void theQuoterFollowsTheBookHearsItsFillAndWithdraws() {
        assertThat(outputOf(QuotingStrategy::main))
                .containsExactly(
                        "bidding 3000.5",
                        "moved to 3000.3",
                        "bought 0.4 at 3000.3",
                        "the book is SYNCING",
                        "cancelled 1");
    }

    private List<String> outputOf(Consumer<String[]> main) {
        PrintStream original = System.out;
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        System.setOut(new PrintStream(output, true, UTF_8));
        try {
            main.accept(new String[] {home.toString()});
        } finally {
            System.setOut(original);
        }
        assertThat(JournalReader.of(home.resolve("audit")).verify().isIntact()).isTrue();
        return output.toString(UTF_8).lines().toList();
    }
}
