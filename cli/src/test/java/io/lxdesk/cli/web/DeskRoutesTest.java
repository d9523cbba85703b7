package io.lxdesk.cli.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class DeskRoutesTest extends Served {
    @Override
    void prepare() {
        metrics.text = """
                lxdesk_policy_limit_used{rule="maxOpenOrders"} 6.0
                lxdesk_policy_limit_used{rule="symbols.BTC-USD.maxPosition"} 9.0E10
                """;
    }

    @Test
    void nobodyEndsAHaltThatTheyHaveNotSeen() {
        Caller operator = as(Role.OPERATOR);
        String seen = operator.get("/api/trading").json().path("stamp").asText();
        gate.halt("bo", "fat finger");

        for (String path : List.of("/api/resume", "/api/reduce-only")) {
            operator.post(path, Map.of("reason", "", "seen", seen)).isRefused(409, "halted by bo: fat finger");
        }
        assertThat(gate.isHalted()).isTrue();

        String halt = operator.get("/api/trading").json().path("stamp").asText();
        operator.post("/api/reduce-only", Map.of("reason", "gently", "seen", halt, "by", "somebody else"))
                .json();
        assertThat(gate.tradingState()).hasToString("trading is set to reduce-only by operator: gently");
    }

    @Test
    void aHaltHoldsAndWarnsWhenTheVenueCannotBeReached() {
        cancelAll = () -> {
            throw new LxException(ErrorCode.CONNECTION_FAILED, gate.isHalted() ? "no venue" : "cancelled too early");
        };
        JsonNode answer =
                as(Role.OPERATOR).post("/api/halt", Map.of("reason", "drill")).json();

        assertThat(answer.at("/warnings/0").asText()).contains("orders may still be open", "no venue");
        assertThat(gate.tradingState()).hasToString("trading is halted by operator: drill");
    }

    @Test
    void amountsAreExactAndOnlyCountsComeFromTheMetrics() {
        gate.setPosition("BTC-USD", new BigDecimal("89999999999.99999999"), "bo");
        Caller viewer = as(Role.VIEWER);

        await().untilAsserted(() -> assertThat(viewer.get("/api/limits").json().path("limits"))
                .extracting(limit -> limit.path("rule").asText() + " "
                        + limit.path("used").textValue() + " " + limit.path("percent"))
                .contains("maxOpenOrders 6 75.0", "symbols.BTC-USD.maxPosition long 89999999999.99999999 99.9"));
    }
}
