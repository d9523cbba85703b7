package io.lxdesk.cache;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.lxdesk.Order;
import io.lxdesk.Side;
import io.lxdesk.TimeInForce;
import org.junit.jupiter.api.Test;

class LadderTest {
    @Test
    void listsRungsNearestTheCentreFirst() {
        assertThat(Ladder.around("A-USD", "1", "0.1", 2, "3").centredOn("0.3").orders())
                .map(Order::toString)
                .containsExactly(
                        "buy 3 A-USD at 0.2", "sell 3 A-USD at 0.4", "buy 3 A-USD at 0.1", "sell 3 A-USD at 0.5");
    }

    @Test
    void keepsItsTimeInForceWhenMoved() {
        Ladder ladder = Ladder.oneSided("A-USD", Side.SELL, "1", "1", 3, "1")
                .withTimeInForce(TimeInForce.IOC)
                .centredOn("2");

        assertThat(ladder.orders()).hasSize(3).allMatch(order -> order.timeInForce() == TimeInForce.IOC);
    }

    @Test
    void refusesPricesOutOfRange() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Ladder.around("A-USD", "0.2", "0.1", 2, "1"))
                .withMessageContaining("lowest price");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Ladder.oneSided("A-USD", Side.SELL, "1", "50000000000", 2, "1"))
                .withMessageContaining("highest price");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Ladder.around("A-USD", "1", "0", 2, "1"))
                .withMessageContaining("step");
    }

    @Test
    void staysPostOnlyWhenMoved() {
        assertThat(Ladder.around("BTC-USD", "100", "1", 2, "1")
                        .postOnly()
                        .centredOn("200")
                        .orders())
                .hasSize(4)
                .allMatch(Order::isPostOnly);
    }
}
