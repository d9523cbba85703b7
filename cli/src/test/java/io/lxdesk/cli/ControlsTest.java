package io.lxdesk.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.lxdesk.sandbox.Sandbox;
import io.lxdesk.sandbox.VenueOrder;
import io.lxdesk.testing.PostgresServer;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;

/** The kill switch, prices, positions and the shared state, from the command line. */
class ControlsTest extends Terminal {
    private static final String DESK = " --config @/desk.yaml";
    private static final String BID = "order place" + DESK + " --symbol ETH-USD --side buy --price 2990 --quantity 1";

    private void addToPolicy(String yaml) throws IOException {
        edit("policy.yaml", "tiers:", yaml + "\ntiers:");
    }

    @Test
    void aHaltCancelsWhatIsOpenAndHoldsUntilANamedPersonResumes() throws IOException {
        try (Sandbox venue = externalVenue()) {
            run(BID).exits(0);

            assertThat(run("halt --by ann --reason drill" + DESK).exits(0).out())
                    .contains("trading is halted by ann: drill", "has cancelled");

            assertThat(venue.orders()).extracting(VenueOrder::status).containsExactly("cancelled");
            assertThat(run(BID).exits(1).out()).contains("trading is halted by ann: drill");
            run("resume" + DESK).isOneLineSaying(2, "--by");
            run("halt --reduce-only" + DESK)
                    .isOneLineSaying(1, "halted by ann: drill; 'resume --reduce-only' ends that");
            assertThat(run("resume --reduce-only --by bo" + DESK).exits(0).out())
                    .contains("reduce-only by bo");
            run("resume --by bo" + DESK).exits(0);
            run(BID).exits(0);
            assertThat(run("audit export @/audit")
                            .out()
                            .lines()
                            .filter(line -> line.contains("\"kind\":\"halt\""))
                            .toList()
                            .toString())
                    .containsSubsequence("\"halted\"", "\"actor\":\"ann\"", "\"normal\"", "\"actor\":\"bo\"");
        }
    }

    @Test
    void aBrokenPolicyStopsNeitherAHaltNorItsCancels() throws IOException {
        try (Sandbox venue = externalVenue()) {
            run(BID).exits(0);
            edit("policy.yaml", "dailyLimit", "dailyLimt");

            run("halt" + DESK).exits(0);

            assertThat(venue.orders()).extracting(VenueOrder::status).containsExactly("cancelled");
            edit("policy.yaml", "dailyLimt", "dailyLimit");
            assertThat(run("policy status --json" + DESK)
                            .exits(0)
                            .json()
                            .path("mode")
                            .asText())
                    .isEqualTo("halted");
        }
    }

    @Test
    void aMistakeInTheDeskDoesNotStopAHaltOrSaysThatItHas() throws IOException {
        run(BID).exits(0);
        edit("desk.yaml", "# trader", "tradr");

        assertThat(run("halt" + DESK).exits(1).out()).startsWith("trading is halted");

        edit("desk.yaml", "tradr", "[");
        run("halt" + DESK).isOneLineSaying(2, "trading is NOT halted; --state DIR");
    }

    @Test
    void aPositionThatIsSetCountsEachFillOnce() throws IOException {
        try (Sandbox venue = externalVenue(Sandbox.builder().market("SOL-USD", "0.01", "0.01"))) {
            edit("policy.yaml", "[BTC-USD", "[SOL-USD, BTC-USD");
            String place = "order place --symbol SOL-USD --price 100" + DESK;
            run(place + " --side buy --quantity 2").exits(0);
            run(place + " --side buy --quantity 2").exits(0);
            venue.trade("SOL-USD", "sell", "100", "3");

            run("policy set-position --symbol sol-usd --quantity 3 --by ann" + DESK)
                    .exits(2);
            run("policy set-position --symbol SOL-USD --quantity 3 --by ann" + DESK)
                    .exits(0);

            run("order cancel-all" + DESK).exits(0);
            run("halt --reduce-only" + DESK).exits(0);
            assertThat(run(place + " --side sell --quantity 3.5").exits(1).out())
                    .contains("short 0.5 SOL-USD");
        }
    }

    @Test
    void aHaltHoldsThoughTheVenueCannotBeReached() throws IOException {
        externalVenue().close();

        assertThat(run("halt --by ann" + DESK).exits(3).err())
                .contains("trading is halted, but orders may still be open");

        assertThat(run("policy status" + DESK).exits(0).out()).startsWith("trading is halted by ann");
        assertThat(run("resume --by bo --state @/state").exits(0).out()).contains("resumed by bo");
        run("halt --state @/stat").isOneLineSaying(2, "no gate has used this directory");
    }

    @Test
    void reduceOnlyGoesByThePositionThatWasSet() {
        run("policy set-position --symbol ETH-USD --quantity -1 --by ann" + DESK)
                .exits(0);
        run("halt --reduce-only --by ann" + DESK).exits(0);

        assertThat(run(BID.replace("quantity 1", "quantity 1.5")).exits(1).out())
                .contains("reduce-only", "long 0.5 ETH-USD");
        run(BID).exits(0);
        assertThat(run("policy status" + DESK).exits(0).out()).containsPattern("symbols.ETH-USD.maxPosition short +1");
    }

    @Test
    void theVenuesBookValuesAMarketOrderAndHoldsTheCollar() throws IOException {
        addToPolicy("collar: 1%");

        run("order place --symbol ETH-USD --side buy --type market --quantity 1" + DESK)
                .exits(0);
        assertThat(run(BID.replace("2990", "2900")).exits(1).out())
                .contains("more than the collar of 1% below the best bid");
    }

    @Test
    void aCheckTakesItsPricesAndItsTraderFromFlags() throws IOException {
        addToPolicy("prices: {margin: 10%}\ntraders: {ann: {maxOrderValue: 4000}}");
        write("market.csv", "symbol,side,price,quantity,type\nETH-USD,sell,,1,market\nETH-USD,sell,,2,market\n");

        JsonNode decisions = run("policy check @/policy.yaml @/market.csv --json --trader ann --price ETH-USD=3000")
                .exits(1)
                .json();

        assertThat(decisions.findValuesAsText("reason"))
                .containsExactly("within every limit", "value 6600 USD is above traders.ann.maxOrderValue 4000 USD");
    }

    @Test
    void aFileIsPacedToThePolicysRate() throws IOException {
        addToPolicy("maxRate: {orders: 1, per: 200ms}");

        assertThat(run("order submit @/orders.csv" + DESK).exits(0).err()).contains("3 accepted");
    }

    @Test
    void twoHostsShareALimitAndAHalt() throws IOException {
        String other = " --config @/other.yaml";
        edit("policy.yaml", "dailyLimit: 10000000", "dailyLimit: 5000");
        try (PostgresServer database = new PostgresServer()) {
            edit(
                    "desk.yaml",
                    "audit: audit",
                    "audit: audit\ndatabase: {url: 'jdbc:postgresql://127.0.0.1:" + database.port()
                            + "/postgres', user: postgres, host: one}");
            write(
                    "other.yaml",
                    Files.readString(dir.resolve("desk.yaml"))
                            .replace("host: one", "host: two")
                            .replace("audit: audit", "audit: audit-2")
                            .replace("state: state", "state: state-2"));

            run(BID).exits(0);
            assertThat(run(BID.replace(DESK, other)).exits(1).out()).contains("on top of 2990 USD used today");
            run("halt --by ann" + other).exits(0);
            assertThat(run("policy status" + DESK).exits(0).out())
                    .startsWith("trading is halted by ann")
                    .containsPattern("one +stopped +2990 +2990");
            run("resume --by bo" + DESK).exits(0);
            run("policy retire-host two" + DESK).exits(0);
            run("policy retire-host two" + DESK).isOneLineSaying(1, "no host two");
        }

        assertThat(run("halt --by ann" + DESK).exits(3).err()).contains("the other hosts have not been told");
        assertThat(run("resume --by bo" + DESK).exits(3).err()).contains("nothing was changed");
        run("order cancel-all" + DESK).exits(0);
    }
}
