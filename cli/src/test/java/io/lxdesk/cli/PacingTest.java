package io.lxdesk.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.lxdesk.sandbox.Sandbox;
import java.io.IOException;
import java.time.Duration;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PacingTest extends Terminal {
    private static final String SUBMIT = "order submit @/orders.csv --config @/desk.yaml";

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aLongFileIsPacedQuietlyAndEachOrderCountsOnce(boolean signed) throws IOException {
        edit("desk.yaml", "dialect: jsonrpc", "client: {rateBudget: {orders: 1, window: 40ms}}");
        write("policy.yaml", "dailyLimit: 1200");
        write(
                "orders.csv",
                IntStream.range(0, 12)
                        .mapToObj(i -> "BTC-USD,buy,100,1,id-" + i)
                        .collect(Collectors.joining("\n", "symbol,side,price,quantity,client_order_id\n", "")));
        try (Sandbox venue = signed ? externalVenue() : unsignedVenue()) {
            assertThat(run(SUBMIT).exits(0).err()).hasLineCount(1).contains("12 accepted.");
            assertThat(venue.orders()).hasSize(12);
        }
    }

    @Test
    void aVenueThatAsksForAnHourStopsTheFile() throws IOException {
        try (Sandbox venue = externalVenue()) {
            venue.faults().rateLimit("lx_placeOrder", Duration.ofHours(1));

            assertThat(run(SUBMIT).exits(1).err()).contains("1 rejected, 1 refused, 1 not sent");
            assertThat(venue.orders()).isEmpty();
        }
    }

    private Sandbox unsignedVenue() throws IOException {
        Sandbox venue = Sandbox.builder().start();
        write("desk.yaml", """
                endpoints: [%s]
                credentials: {apiKeyEnv: LX_API_KEY, apiSecretEnv: LX_API_SECRET}
                policy: policy.yaml
                audit: audit
                client: {rateBudget: {orders: 1, window: 40ms}}
                """.formatted(venue.url()));
        return venue;
    }
}
