package io.lxdesk.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.lxdesk.audit.Journal;
import io.lxdesk.sandbox.Sandbox;
import io.lxdesk.sandbox.VenueOrder;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;

/** What one run leaves in the journal, and what the next makes of it. */
class TrackingTest extends Terminal {
    private static final String DESK = " --config @/desk.yaml";
    private static final String PLACE = "order place --symbol ETH-USD --side buy --price 3000 --quantity 2" + DESK;
    private static final String AMEND = "order amend --symbol ETH-USD --order-id ord-1 ";

    @Test
    void anEarlierRunsOrderIsAmendedUnderThePolicy() throws IOException {
        try (Sandbox venue = externalVenue()) {
            run(PLACE).exits(0);

            assertThat(run(AMEND + "--price 2990 --quantity 3" + DESK).exits(0).out())
                    .startsWith("accepted: amend ETH-USD order ord-1 to price 2990 and quantity 3");
            assertThat(run(AMEND + "--quantity 1000 --json" + DESK)
                            .exits(1)
                            .json()
                            .path("code")
                            .asText())
                    .isEqualTo("POLICY_VIOLATION");
            assertThat(venue.orders().get(0).price()).isEqualByComparingTo("2990");
            assertThat(venue.orders().get(0).quantity()).isEqualByComparingTo("3");

            edit("desk.yaml", "dialect: jsonrpc", "client: {name: other}");
            assertThat(run(AMEND + "--price 1" + DESK).exits(1).out()).contains("the journal holds no such open order");
        }
    }

    @Test
    void anAmendmentNeedsAJournalAndAChange() throws IOException {
        run(AMEND.strip() + DESK).isOneLineSaying(2, "give --price, --quantity or both");
        run(AMEND + "--price 0" + DESK).isOneLineSaying(2, "--price");
        edit("desk.yaml", "audit: audit", "");
        run(AMEND + "--price 1" + DESK).isOneLineSaying(2, "only an order that a journal tracks can be amended");
    }

    @Test
    void whatHappenedBetweenRunsIsToldOnce() throws IOException {
        try (Sandbox venue = externalVenue()) {
            run(PLACE).exits(0);
            venue.trade("ETH-USD", "sell", "3000", "2");

            assertThat(run(PLACE.replace("3000", "3001")).exits(0).err().lines())
                    .containsExactly(
                            "Earlier order ord-1 (buy 2 ETH-USD at 3000) traded 2 at 3000.",
                            "Earlier order ord-1 (buy 2 ETH-USD at 3000) ended as filled.");
            assertThat(run(PLACE).exits(0).err()).isEmpty();
            assertThat(run("order cancel-all" + DESK).exits(0).err()).isEmpty();
            assertThat(run(PLACE).exits(0).err()).isEmpty();
        }
    }

    @Test
    void aDamagedJournalStopsOrdersAndNotCancels() throws IOException {
        try (Sandbox venue = externalVenue()) {
            run(PLACE).exits(0);
            run(PLACE).exits(0);
            damageJournal();

            Run refused = run(PLACE);
            refused.isOneLineSaying(2, "cannot be rebuilt from the journal");
            assertThat(refused.err()).doesNotContain("could not connect");
            assertThat(run("order cancel --symbol ETH-USD --order-id ord-1" + DESK)
                            .exits(0)
                            .err())
                    .hasLineCount(1)
                    .contains("warning", "without the journal");
            write("audit/journal.head", "damaged");
            assertThat(run("order cancel-all" + DESK).exits(0).err()).contains("without the journal");
            assertThat(venue.orders()).extracting(VenueOrder::status).containsExactly("cancelled", "cancelled");
        }
    }

    @Test
    void cancelAllKeepsToItsFilterWithNoKeyAndBesideAnotherWriter() throws IOException {
        try (Sandbox venue = externalVenue()) {
            write("orders.csv", HEADER + "ETH-USD,buy,1,1\nETH-USD,sell,4000,1\nBTC-USD,buy,1,1\n");
            run("order submit @/orders.csv" + DESK).exits(0);
            Files.delete(dir.resolve("dev.key"));
            run("order cancel-all --symbol=" + DESK).isOneLineSaying(2, "--symbol");
            run("order cancel-all --side=" + DESK).isOneLineSaying(2, "--side");

            Journal held = Journal.open(dir.resolve("audit"));
            try (held) {
                JsonNode done = run("order cancel-all --symbol ETH-USD --side buy --json" + DESK)
                        .exits(0)
                        .json();
                assertThat(done.path("cancelled").toString()).isEqualTo("[\"ord-1\"]");
            }
            assertThat(venue.orders()).extracting(VenueOrder::status).containsExactly("cancelled", "open", "open");
        }
    }
}
