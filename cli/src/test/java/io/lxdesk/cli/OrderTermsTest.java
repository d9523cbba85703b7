package io.lxdesk.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.lxdesk.sandbox.Sandbox;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OrderTermsTest extends Terminal {
    private static final String PLACE = "order place --symbol BTC-USD --side buy --quantity 1 ";

    @Test
    void flagsAndColumnsReachTheVenue() throws IOException {
        try (Sandbox venue = Sandbox.builder().start()) {
            String to = " --url " + venue.url();
            write("orders.csv", """
                    symbol,side,price,quantity,type,Stop price,expires_at,post_only,reduce_only
                    BTC-USD,buy,50010,1,,,,FALSE,no
                    BTC-USD,sell,,1,stop_market,49000,,,TRUE
                    BTC-USD,buy,100,1,,,2100-01-01T01:00:00+01:00,yes,
                    """);
            run("order submit @/orders.csv" + to).exits(0);
            run(PLACE + "--type stop_limit --price 51000 --stop-price 50900" + to)
                    .exits(0);
            run(PLACE + "--price 9 --time-in-force gtd --expires-at 2100-01-01T00:00Z --post-only" + to)
                    .exits(0);
            run(PLACE + "--price 9 --reduce-only" + to).exits(1);

            List<String> sent = venue.received().stream()
                    .filter(text -> text.contains("lx_placeOrder"))
                    .toList();
            assertThat(sent.get(0)).doesNotContain("Only\":true");
            assertThat(sent.get(1)).contains("stop_market", "\"stopPrice\":\"49000\"", "\"reduceOnly\":true");
            assertThat(sent.get(3)).contains("stop_limit", "\"stopPrice\":\"50900\"", "\"price\":\"51000\"");
            assertThat(List.of(sent.get(2), sent.get(4)))
                    .allSatisfy(text -> assertThat(text).contains("GTD", "4102444800000", "\"postOnly\":true"));
            assertThat(sent.get(5)).contains("\"reduceOnly\":true");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            --price 1 --stop-price 2                    | --stop-price: a limit order takes no stop price
            --price 1 --type stop_limit                 | --stop-price: a value is needed
            --price 1 --type stop_market --stop-price 2 | --price: a stop_market order takes no price
            --price 1 --time-in-force gtd               | --expires-at: a gtd order needs one
            --price 1 --time-in-force ioc --expires-at 2100-01-01T00:00Z | --expires-at: only a gtd order expires
            --price 1 --expires-at 2100-01-01T00:00     | --expires-at: '2100-01-01T00:00' is not an ISO 8601 time
            --price 1 --expires-at 2001-01-01T00:00Z    | --expires-at: 2001-01-01T00:00Z has passed
            --price 1 --expires-at +999999999-01-01T00:00Z   | beyond the year 9999
            --price 1 --expires-at 2100-01-01T00:00:00.0001Z | finer than a millisecond
            --type market --expires-at 2100-01-01T00:00Z | --expires-at: a market order never rests
            --price 1 --time-in-force ioc --post-only   | --post-only: a post-only order must be able to rest
            --type market --post-only                   | --post-only
            """)
    void aContradictionNamesItsFlag(String flags, String message) {
        run(PLACE + flags + " --config @/desk.yaml").isOneLineSaying(2, message);
    }

    @ParameterizedTest
    @CsvSource({"stop_price, 5", "post_only, maybe", "reduce_only, 2", "expires_at, tomorrow"})
    void aBadCellIsNamed(String column, String cell) throws IOException {
        write("orders.csv", "symbol,side,price,quantity," + column + "\nBTC-USD,buy,1,1," + cell);

        run("order submit @/orders.csv --config @/desk.yaml").isOneLineSaying(2, "line 2, column " + column);
    }
}
