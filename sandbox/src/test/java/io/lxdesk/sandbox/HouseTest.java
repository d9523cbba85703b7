package io.lxdesk.sandbox;

import static io.lxdesk.sandbox.Peer.limit;
import static io.lxdesk.sandbox.Peer.market;
import static io.lxdesk.sandbox.Peer.params;
import static io.lxdesk.sandbox.Peer.result;
import static io.lxdesk.sandbox.Peer.topic;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HouseTest extends TradingFixture {
    private final List<VenueOrder> finished = new CopyOnWriteArrayList<>();
    private volatile Runnable onFinish = () -> {};

    @Override
    Sandbox.Builder configure(Sandbox.Builder builder) {
        return builder.endpoints(2).onOrderFinished(order -> {
            finished.add(order);
            onFinish.run();
        });
    }

    @Test
    void aTradeNeverRestsAndAQuoteDoes() throws IOException {
        sandbox.trade("SOL-USD", "buy", "7", "1");
        sandbox.quote("SOL-USD", "buy", "1000000", "1000000");

        assertThat(book("SOL-USD").get("bids")).hasToString("[[\"1000000\",\"1000000\",1]]");
        assertThat(sandbox.orders()).isEmpty();
        assertThat(finished).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "XYZ-USD, buy, 1, 1, XYZ-USD",
        "SOL-USD, bid, 1, 1, side",
        "SOL-USD, buy, 1.0001, 1, tick",
        "SOL-USD, buy, 1, -1, quantity"
    })
    void aBadHouseOrderIsRefusedByName(String symbol, String side, String price, String quantity, String named) {
        assertThatThrownBy(() -> sandbox.trade(symbol, side, price, quantity))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(named);
    }

    @Test
    void aFinishedOrderIsReportedOnceWithItsLastFillsAndWholeValue() throws IOException {
        accepted(limit("SOL-USD", "buy", "1.001", "20"));
        for (int fill = 0; fill < 101; fill++) {
            sandbox.trade("SOL-USD", "sell", "1", "0.1");
        }
        assertThat(finished).isEmpty();

        result(peer.call("lx_cancelAllOrders", params()));

        assertThat(finished).hasSize(1).isEqualTo(sandbox.orders());
        assertThat(finished.get(0).tradedValue()).isEqualTo("10.1101");
        assertThat(finished.get(0).fills())
                .hasSize(100)
                .startsWith(new VenueFill("trade-2", new BigDecimal("1.001"), new BigDecimal("0.1")));
    }

    @Test
    void theCallbackMayTradeWithoutOvertakingTheReply() throws IOException {
        accepted(limit("SOL-USD", "buy", "1", "1"));
        peer.subscribe(topic("trades", "SOL-USD"));
        onFinish = () -> sandbox.trade("SOL-USD", "sell", "1", "1");

        accepted(market("BTC-USD", "buy", "1"));

        assertThat(peer.notices()).hasSize(1);
        assertThat(finished).extracting(VenueOrder::orderId).containsExactly("ord-2", "ord-1");
    }

    @Test
    void aCallbackThatThrowsDoesNotFailTheRequest() throws IOException {
        List<Throwable> uncaught = new CopyOnWriteArrayList<>();
        onFinish = () -> {
            Thread.currentThread().setUncaughtExceptionHandler((thread, thrown) -> uncaught.add(thrown));
            throw new IllegalStateException("broken");
        };

        assertThat(status(accepted(market("BTC-USD", "buy", "1")))).isEqualTo("filled");
        assertThat(uncaught).extracting(Throwable::getMessage).containsExactly("broken");
    }

    @Test
    void endpointsShareOneExchange() throws IOException {
        assertThat(sandbox.urls()).hasSize(2).doesNotHaveDuplicates().startsWith(sandbox.url());
        ObjectNode key = accepted(limit("SOL-USD", "buy", "1", "1"));
        try (Peer second = new Peer(sandbox.urls().get(1))) {
            result(second.logIn());
            result(second.call("lx_cancelOrder", key));
        }

        assertThat(status(key)).isEqualTo("cancelled");
    }

    @Test
    void activityMovesTheBookAndPrintsTradesNearTheMid() throws IOException {
        try (Sandbox alive = Sandbox.builder()
                        .market("SOL-USD", "1", "1")
                        .activity(7, Duration.ofMillis(1))
                        .start();
                Peer books = new Peer(alive);
                Peer trades = new Peer(alive)) {
            BookCopy copy =
                    new BookCopy(books.subscribe(topic("orderbook", "BTC-USD").put("depth", 100)));
            trades.subscribe(topic("trades", "BTC-USD"));

            for (int update = 0; update < 150; update++) {
                copy.apply(books.notice());
            }

            assertThat(new BigDecimal(trades.notice().at("/data/price").textValue()))
                    .isBetween(new BigDecimal("49900"), new BigDecimal("50100"));
        }
    }
}
