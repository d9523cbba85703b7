package io.lxdesk.sandbox.internal.venue;

import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.function.Consumer;

/** Carries out what the exchange has admitted: matches, settles, rests, triggers and ends orders. Refuses nothing. */
final class Matching {
    private final List<ExchangeListener> listeners = new ArrayList<>();
    private final Queue<Order> triggered = new ArrayDeque<>();
    private final Set<OrderBook> touched = new LinkedHashSet<>();
    private long lastTradeId;

    void listen(ExchangeListener listener) {
        listeners.add(listener);
    }

    void accept(Order order, long nowMs) {
        order.owner().orders().add(order);
        report(order, listener -> listener.accepted(order));
        if (order.status() == OrderStatus.PENDING) {
            park(order);
        } else {
            execute(order, nowMs);
        }
    }

    void amend(Order order, OrderTerms terms, long nowMs) {
        BigDecimal cut = order.terms().quantity().subtract(terms.quantity());
        boolean pending = order.status() == OrderStatus.PENDING;
        if (cut.signum() > 0 && terms.price().compareTo(order.terms().price()) == 0) {
            release(order, cut);
            if (!pending) {
                order.book().reduce(order, cut);
            }
            order.amend(terms, nowMs);
            report(order, listener -> listener.opened(order));
            return;
        }
        withdraw(order);
        order.amend(terms, nowMs);
        if (pending) {
            park(order);
            report(order, listener -> listener.opened(order));
        } else {
            execute(order, nowMs);
        }
    }

    /** Ends an order that is resting or pending. */
    void cancel(Order order, EndReason reason, long nowMs) {
        withdraw(order);
        end(order, reason, nowMs);
    }

    /** Takes a resting or pending order off its market and frees its funds, with no report. */
    void withdraw(Order order) {
        release(order, order.remaining());
        if (order.status() == OrderStatus.PENDING) {
            order.book().stops().remove(order);
        } else {
            order.book().remove(order);
        }
    }

    /** Ends a call: runs the stops it triggered, and those they trigger, then tells the listeners. */
    void settle(long nowMs) {
        while (!triggered.isEmpty()) {
            trigger(triggered.remove(), nowMs);
        }
        touched.forEach(book -> listeners.forEach(listener -> listener.bookChanged(book)));
        touched.clear();
        listeners.forEach(ExchangeListener::settled);
    }

    private void trigger(Order order, long nowMs) {
        OrderTerms terms = order.terms();
        release(order, order.remaining());
        BigDecimal available = order.owner().funds().available(spent(order));
        if (terms.postOnly() && order.book().nextMaker(terms) != null) {
            end(order, EndReason.POST_ONLY_WOULD_TAKE, nowMs);
        } else if (available.compareTo(OrderRules.greatestCost(order.book(), terms)) < 0) {
            end(order, EndReason.INSUFFICIENT_BALANCE, nowMs);
        } else {
            order.trigger(nowMs);
            execute(order, nowMs);
        }
    }

    private void execute(Order order, long nowMs) {
        OrderBook book = order.book();
        OrderTerms terms = order.terms();
        touched.add(book);
        report(order, listener -> listener.opened(order));
        if (terms.timeInForce() == TimeInForce.FOK
                && book.sweep(terms).quantity().compareTo(terms.quantity()) < 0) {
            end(order, EndReason.FOK_INCOMPLETE, nowMs);
            return;
        }
        for (Order maker = book.nextMaker(terms); maker != null; maker = book.nextMaker(terms)) {
            trade(order, maker, nowMs);
            if (order.status() == OrderStatus.FILLED) {
                end(order, EndReason.FILLED, nowMs);
                return;
            }
        }
        if (terms.mayRest()) {
            park(order);
        } else {
            end(order, EndReason.IOC_INCOMPLETE, nowMs);
        }
    }

    private void trade(Order taker, Order maker, long nowMs) {
        OrderBook book = taker.book();
        String symbol = book.market().symbol();
        Side side = taker.terms().side();
        BigDecimal price = maker.terms().price();
        BigDecimal quantity = taker.remaining().min(maker.remaining());
        release(maker, quantity);
        book.reduce(maker, quantity);
        // Trading with itself moves neither an account's funds nor its position.
        if (!taker.owner().equals(maker.owner())) {
            Account buyer = (side == Side.BUY ? taker : maker).owner();
            Account seller = (side == Side.BUY ? maker : taker).owner();
            buyer.funds().pay(seller.funds(), book.market().quote(), price.multiply(quantity));
            seller.funds().pay(buyer.funds(), book.market().base(), quantity);
            buyer.move(symbol, Side.BUY, price, quantity);
            seller.move(symbol, Side.SELL, price, quantity);
        }

        lastTradeId++;
        Trade trade =
                new Trade("trade-" + lastTradeId, symbol, book.tape().sequence() + 1, side, price, quantity, nowMs);
        book.tape().print(trade);
        book.stops().trigger(price, triggered);
        listeners.forEach(listener -> listener.traded(trade));
        fill(taker, new Fill(trade.id(), price, quantity, false, nowMs));
        fill(maker, new Fill(trade.id(), price, quantity, true, nowMs));
        if (maker.status() == OrderStatus.FILLED) {
            end(maker, EndReason.FILLED, nowMs);
        }
    }

    private void fill(Order order, Fill fill) {
        order.fill(fill);
        report(order, listener -> listener.filled(order, fill));
    }

    private void park(Order order) {
        order.owner().funds().lock(spent(order), order.terms().backing(order.remaining()));
        if (order.status() == OrderStatus.PENDING) {
            order.book().stops().add(order);
        } else {
            order.book().add(order);
        }
    }

    private void release(Order order, BigDecimal quantity) {
        touched.add(order.book());
        order.owner().funds().unlock(spent(order), order.terms().backing(quantity));
    }

    private void end(Order order, EndReason reason, long nowMs) {
        order.end(reason, nowMs);
        order.owner().orders().retire(order);
        report(order, listener -> listener.ended(order, reason));
    }

    private void report(Order order, Consumer<ExchangeListener> event) {
        if (!order.owner().isHouse()) {
            listeners.forEach(event);
        }
    }

    private static String spent(Order order) {
        return order.book().market().spentBy(order.terms().side());
    }
}
