package io.lxdesk.sandbox.internal.jsonrpc;

import static io.lxdesk.sandbox.internal.jsonrpc.Results.name;
import static io.lxdesk.sandbox.internal.jsonrpc.Results.object;
import static io.lxdesk.sandbox.internal.venue.Amounts.format;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lxdesk.sandbox.internal.stream.Notice;
import io.lxdesk.sandbox.internal.venue.EndReason;
import io.lxdesk.sandbox.internal.venue.Fill;
import io.lxdesk.sandbox.internal.venue.OrderBook;
import io.lxdesk.sandbox.internal.venue.OrderState;
import io.lxdesk.sandbox.internal.venue.OrderTerms;
import io.lxdesk.sandbox.internal.venue.Side;
import io.lxdesk.sandbox.internal.venue.Trade;
import java.util.List;

/** Writes notices as the messages of LX's documented WebSocket, with amounts as decimal strings. */
final class StreamMessages {
    private StreamMessages() {}

    static ObjectNode of(Notice notice) {
        Notice.Body body = notice.body();
        if (body instanceof Notice.BookSnapshot book) {
            ObjectNode data = object().put("symbol", book.symbol());
            addLevels(data.putArray("bids"), book.bids());
            addLevels(data.putArray("asks"), book.asks());
            return message("orderbook_snapshot", notice, data.put("checksum", book.checksum()));
        }
        if (body instanceof Notice.BookUpdate update) {
            ObjectNode data =
                    object().put("symbol", update.symbol()).put("side", update.side() == Side.BUY ? "bid" : "ask");
            addLevels(data.putArray("updates"), update.levels());
            return message("orderbook_update", notice, data.put("checksum", update.checksum()));
        }
        if (body instanceof Notice.TradesSnapshot tape) {
            ObjectNode data = object().put("symbol", tape.symbol());
            tape.trades().stream().map(StreamMessages::trade).forEach(data.putArray("trades")::add);
            return message("trades_snapshot", notice, data);
        }
        if (body instanceof Notice.Traded traded) {
            return message("trade", notice, trade(traded.trade()));
        }
        if (body instanceof Notice.OrdersSnapshot live) {
            ObjectNode data = object();
            live.orders().stream().map(StreamMessages::order).forEach(data.putArray("orders")::add);
            return message("orders_snapshot", notice, data);
        }
        if (body instanceof Notice.OrderAccepted accepted) {
            return message("order_accepted", notice, order(accepted.order()));
        }
        if (body instanceof Notice.OrderOpened opened) {
            return message("order_open", notice, order(opened.order()));
        }
        if (body instanceof Notice.OrderFilled filled) {
            return message("order_fill", notice, fill(filled.order(), filled.fill()));
        }
        Notice.OrderDone done = (Notice.OrderDone) body;
        return message("order_done", notice, done(done.order(), done.reason()));
    }

    private static ObjectNode message(String type, Notice notice, ObjectNode data) {
        ObjectNode message =
                object().put("type", type).put("channel", notice.feed().label()).put("sequence", notice.sequence());
        if (notice.body() instanceof Notice.BookUpdate) {
            message.put("prev_sequence", notice.sequence() - 1);
        }
        message.put("timestamp", notice.timeMs()).set("data", data);
        return message;
    }

    private static void addLevels(ArrayNode side, List<OrderBook.Level> levels) {
        levels.forEach(level -> side.addArray().add(format(level.price())).add(format(level.quantity())));
    }

    private static ObjectNode trade(Trade trade) {
        return object().put("trade_id", trade.id())
                .put("symbol", trade.symbol())
                .put("price", format(trade.price()))
                .put("size", format(trade.quantity()))
                .put("side", name(trade.side()))
                .put("timestamp", trade.timeMs());
    }

    private static ObjectNode order(OrderState order) {
        OrderTerms terms = order.terms();
        ObjectNode data = object().put("order_id", order.id())
                .put("client_order_id", terms.clientOrderId())
                .put("symbol", terms.symbol())
                .put("side", name(terms.side()))
                .put("type", name(terms.type()))
                .put("price", format(terms.price()))
                .put("size", format(terms.quantity()))
                .put("filled_size", format(order.filled()))
                .put("remaining_size", format(order.remaining()))
                .put("status", name(order.status()))
                .put("time_in_force", terms.timeInForce().name())
                .put("created_at", order.createdAtMs());
        if (terms.type().hasStop()) {
            data.put("stop_price", format(terms.stopPrice()));
        }
        if (terms.expiresAtMs() != 0) {
            data.put("expire_time", terms.expiresAtMs());
        }
        if (terms.postOnly()) {
            data.put("post_only", true);
        }
        if (terms.reduceOnly()) {
            data.put("reduce_only", true);
        }
        return data;
    }

    private static ObjectNode fill(OrderState order, Fill fill) {
        return order(order)
                .put("trade_id", fill.tradeId())
                .put("fill_price", format(fill.price()))
                .put("fill_size", format(fill.quantity()))
                .put("fill_fee", "0")
                .put("fee_currency", order.market().quote())
                .put("liquidity", fill.maker() ? "maker" : "taker");
    }

    private static ObjectNode done(OrderState order, EndReason reason) {
        return order(order)
                .put("reason", name(reason))
                .put("avg_fill_price", format(order.averagePrice()))
                .put("total_fees", "0")
                .put("done_at", order.updatedAtMs());
    }
}
