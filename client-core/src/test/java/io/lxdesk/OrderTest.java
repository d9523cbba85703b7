package io.lxdesk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class OrderTest {
    private static final Order LIMIT = Order.limit("BTC-USD", Side.BUY, "50000.25", "1.5");

    @Test
    void textDecimalsAndUnitsMakeTheSameOrder() {
        assertThat(Order.limit("BTC-USD", Side.BUY, new BigDecimal("50000.250"), new BigDecimal("1.5")))
                .isEqualTo(LIMIT)
                .hasSameHashCodeAs(LIMIT)
                .isEqualTo(Order.limitUnits("BTC-USD", Side.BUY, 5_000_025_000_000L, 150_000_000))
                .hasToString("buy 1.5 BTC-USD at 50000.25");
        assertThat(LIMIT.timeInForce()).isEqualTo(TimeInForce.GTC);
    }

    @Test
    void aMarketOrderHasNoPriceAndDoesNotRest() {
        Order order = Order.market("ETH-USD", Side.SELL, "2");
        assertThat(order.priceUnits()).isZero();
        assertThat(order.timeInForce()).isEqualTo(TimeInForce.IOC);
        assertThat(order)
                .isEqualTo(Order.market("ETH-USD", Side.SELL, new BigDecimal(2)))
                .hasToString("sell 2 ETH-USD at market");
    }

    @Test
    void ordersThatDifferInOneTermAreNotEqual() {
        assertThat(List.of(
                        Order.limit("ETH-USD", Side.BUY, "50000.25", "1.5"),
                        Order.limit("BTC-USD", Side.SELL, "50000.25", "1.5"),
                        Order.limit("BTC-USD", Side.BUY, "50000.26", "1.5"),
                        Order.limit("BTC-USD", Side.BUY, "50000.25", "1.6"),
                        LIMIT.withTimeInForce(TimeInForce.FOK),
                        LIMIT.withClientOrderId("a")))
                .doesNotContain(LIMIT);
    }

    @Test
    void eachWitherKeepsWhatTheOtherSet() {
        assertThat(LIMIT.withClientOrderId("a").withTimeInForce(TimeInForce.FOK).clientOrderId())
                .isEqualTo("a");
        assertThat(LIMIT.withTimeInForce(TimeInForce.FOK).withClientOrderId("a").timeInForce())
                .isEqualTo(TimeInForce.FOK);
    }

    @ParameterizedTest
    @CsvSource({
        "0, 1, price must be above zero", "-1, 1, price must be above zero", "1, 0, quantity must be above zero",
        "1, -0.5, quantity must be above zero", "1.000000001, 1, decimal places", "1, 1e3, not a plain decimal",
        "100000000000, 1, beyond the largest amount"
    })
    void refusesBadAmounts(String price, String quantity, String complaint) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Order.limit("BTC-USD", Side.BUY, price, quantity))
                .withMessageContaining(complaint);
    }

    @Test
    void refusesAMarketOrderForNothing() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Order.marketUnits("BTC-USD", Side.BUY, 0))
                .withMessageContaining("quantity");
    }

    static Stream<String> badNames() {
        return Stream.of("", "x".repeat(65), "a\nb", "a\0", "\u007f", "\u0085", "\ud83d", "\ude00\ud83d");
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("badNames")
    void refusesEmptyLongAndUnprintableNamesSayingWhich(String name) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Order.market(name, Side.BUY, "1"))
                .withMessageStartingWith("symbol");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> LIMIT.withClientOrderId(name))
                .withMessageStartingWith("client order id");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> OrderRef.byOrderId(name, "1"))
                .withMessageStartingWith("symbol");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> OrderRef.byOrderId("BTC-USD", name))
                .withMessageContaining("order id");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> OrderRef.byClientOrderId("BTC-USD", name))
                .withMessageContaining("order id");
    }

    @Test
    void takesAnyPrintableNameOfUpTo64Characters() {
        String name = "😀€\"" + "x".repeat(60);
        assertThat(Order.market(name, Side.BUY, "1").symbol()).isEqualTo(name);
        assertThat(OrderRef.byClientOrderId("BTC-USD", name).id()).isEqualTo(name);
    }

    @Test
    void refusesAMissingSideOrTimeInForce() {
        assertThatThrownBy(() -> Order.market("BTC-USD", null, "1")).hasMessage("side");
        assertThatThrownBy(() -> LIMIT.withTimeInForce(null)).hasMessage("timeInForce");
    }

    @Test
    void eachTermSurvivesAChangeToAnother() {
        Instant expiry = Instant.parse("2026-03-02T10:00:00Z");

        Order order = LIMIT.withStopPrice("7")
                .withExpiry(expiry)
                .postOnly()
                .reduceOnly()
                .withClientOrderId("a")
                .withUnits(5, 6);

        assertThat(List.<Object>of(
                        order.type(),
                        order.timeInForce(),
                        order.clientOrderId(),
                        order.isPostOnly(),
                        order.isReduceOnly()))
                .containsExactly(OrderType.STOP_LIMIT, TimeInForce.GTD, "a", true, true);
        assertThat(List.of(order.priceUnits(), order.quantityUnits(), order.stopPriceUnits(), order.expiresAtMs()))
                .containsExactly(5L, 6L, 7 * Amounts.ONE, expiry.toEpochMilli());
        assertThat(order.withTimeInForce(TimeInForce.GTC).expiresAtMs()).isZero();
        assertThat(List.of(
                        LIMIT,
                        LIMIT.postOnly(),
                        LIMIT.reduceOnly(),
                        LIMIT.withStopPrice("1"),
                        LIMIT.withStopPrice("2"),
                        LIMIT.withExpiry(expiry),
                        LIMIT.withExpiry(expiry.plusMillis(1))))
                .doesNotHaveDuplicates();
    }

    @Test
    void refusesTermsThatContradictEachOther() {
        Order market = Order.market("BTC-USD", Side.BUY, "1");

        assertThatThrownBy(() -> LIMIT.withTimeInForce(TimeInForce.GTD)).hasMessageContaining("needs an expiry");
        assertThatThrownBy(() -> LIMIT.postOnly().withTimeInForce(TimeInForce.IOC))
                .hasMessageContaining("post-only");
        assertThatThrownBy(market::postOnly).hasMessageContaining("post-only");
        assertThatThrownBy(() -> market.withUnits(1, 1)).hasMessageContaining("no price");
        assertThatThrownBy(() -> LIMIT.withStopPrice("0")).hasMessageContaining("stop price must be above zero");
    }
}
