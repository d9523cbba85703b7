package io.lxdesk.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.lxdesk.sandbox.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Map;
import org.junit.jupiter.api.Test;

class QueryTest extends Terminal {
    private static final String DESK = " --config @/desk.yaml";

    @Test
    void readsTheAccountWithNoWalletPolicyOrJournal() throws IOException {
        try (Sandbox venue = externalVenue()) {
            run("order submit @/orders.csv" + DESK).exits(0);
            Files.delete(dir.resolve("dev.key"));
            Files.delete(dir.resolve("policy.yaml"));
            damageJournal();

            assertThat(run("order list --json" + DESK).exits(0).json().findValuesAsText("status"))
                    .containsExactly("filled", "open", "open");
            assertThat(run("order list --status live --symbol ETH-USD" + DESK)
                            .exits(0)
                            .out())
                    .hasLineCount(2)
                    .startsWith("ORDER ID  SYMBOL   SIDE")
                    .contains("ord-2     ETH-USD  sell", "3050.25");
            assertThat(run("order list --status cancelled,expired" + DESK)
                            .exits(0)
                            .err())
                    .contains("No orders.");
            assertThat(run("positions --json" + DESK)
                            .exits(0)
                            .json()
                            .at("/0/entryPrice")
                            .textValue())
                    .isEqualTo("50010");
            assertThat(run("balances" + DESK).exits(0).out()).containsPattern("ETH +1000000000 +999999998 +2\n");
            assertThat(run("markets --json --url " + venue.url())
                            .exits(0)
                            .json()
                            .findValuesAsText("lotSize"))
                    .contains("0.00000001");
        }
    }

    @Test
    void aLostAnswerOrAMissingLoginIsExitThree() {
        try (Sandbox venue = Sandbox.builder().start()) {
            String to = " --url " + venue.url();
            venue.faults().dropBefore("lx_getBalances");
            assertThat(run("balances" + to).exits(3).out()).isEmpty();

            environment = Map.of();
            run("positions" + to).isOneLineSaying(3, "LX_API_KEY");
            run("order list --status done" + to).isOneLineSaying(2, "--status: 'done' is not one of live");
        }
    }
}
