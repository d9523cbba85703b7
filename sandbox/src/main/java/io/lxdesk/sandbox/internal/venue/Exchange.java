package io.lxdesk.sandbox.internal.venue;

import io.lxdesk.sandbox.internal.venue.OrderBook.Match;
import io.lxdesk.sandbox.internal.venue.Refusal.Reason;
import java.math.BigDecimal;
import java.time.Clock;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Accepts, matches, settles and cancels orders. A call that throws {@link Refusal} has changed nothing. */
public final class Exchange {
    private static final BigDecimal OPENING_BALANCE = new BigDecimal("1000000000");

    private final Clock clock;
    private final Map<String, OrderBook> books = new LinkedHashMap<>();
    private final Account trader = new Account("ord-");
    private final Account house = new Account("house-");
    private long lastTradeId;

    public Exchange(Collection<Listing> listings, Clock clock) {
        this.clock = clock;
        for (Listing listing : listings) {
            Market market = listing.market();
            books.put(market.symbol(), new OrderBook(market));
            fund(market.base());
            fund(market.quote());
            listing.houseOrders().forEach(terms -> place(house, terms, Origin.HOUSE));
        }
    }

    /** The one account that clients trade for. */
    public Account trader() {
        return trader;
    }

    public List<Market> markets() {
        return books.values().stream().map(OrderBook::market).toList();
    }

    public OrderBook book(String symbol) {
        OrderBook book = books.get(symbol);
        if (book == null) {
            throw new Refusal(Reason.NO_SUCH_MARKET, "no such market: " + symbol);
        }
        return book;
    }

    public Order place(Account account, OrderTerms terms, Origin origin) {
        OrderBook book = book(terms.symbol());
        Market market = book.market();
        checkTerms(market, terms);
        account.orders().checkAdmissible(terms);
        List<Match> matches = book.matches(terms);
        if (terms.postOnly() && !matches.isEmpty()) {
            throw new Refusal(Reason.BAD_ORDER, "postOnly order would trade on arrival");
        }
        account.funds().require(market.spentBy(terms.side()), greatestCost(terms, matches));

        long nowMs = clock.millis();
        Order order = new Order(account.orders().nextId(), account, terms, origin, nowMs);
        account.orders().add(order);
        boolean fillsWhole = sum(matches, Match::quantity).compareTo(terms.quantity()) == 0;
        if (fillsWhole || terms.timeInForce() != TimeInForce.FOK) {
            matches.forEach(match -> trade(book, order, match, nowMs));
        }
        if (fillsWhole) {
            account.orders().retire(order);
        } else if (terms.mayRest()) {
            account.funds().lock(market.spentBy(terms.side()), backing(terms, order.remaining()));
            book.add(order);
        } else {
            order.cancel(nowMs);
            account.orders().retire(order);
        }
        return order;
    }

    public void cancel(Order order) {
        if (order.status() == OrderStatus.FILLED) {
            throw new Refusal(Reason.ALREADY_FILLED, "order " + order.id() + " is already filled");
        }
        if (order.status() == OrderStatus.CANCELLED) {
            throw new Refusal(Reason.ALREADY_CANCELLED, "order " + order.id() + " is already cancelled");
        }
        OrderBook book = book(order.terms().symbol());
        order.cancel(clock.millis());
        book.remove(order);
        unlock(book.market(), order, order.remaining());
        order.owner().orders().retire(order);
    }

    private void fund(String asset) {
        if (trader.funds().total(asset).signum() == 0) {
            trader.funds().credit(asset, OPENING_BALANCE);
            house.funds().credit(asset, OPENING_BALANCE);
        }
    }

    private void trade(OrderBook book, Order taker, Match match, long nowMs) {
        Market market = book.market();
        Order maker = match.maker();
        boolean takerBuys = taker.terms().side() == Side.BUY;
        Funds buyer = (takerBuys ? taker : maker).owner().funds();
        Funds seller = (takerBuys ? maker : taker).owner().funds();
        unlock(market, maker, match.quantity());
        buyer.pay(seller, market.quote(), match.value());
        seller.pay(buyer, market.base(), match.quantity());

        lastTradeId++;
        taker.fill(new Fill(lastTradeId, match.price(), match.quantity(), false, nowMs));
        book.fill(maker, new Fill(lastTradeId, match.price(), match.quantity(), true, nowMs));
        if (maker.status() == OrderStatus.FILLED) {
            maker.owner().orders().retire(maker);
        }
    }

    private static void checkTerms(Market market, OrderTerms terms) {
        if (terms.type() == OrderType.LIMIT) {
            market.checkPrice(terms.price());
        } else if (terms.price().signum() != 0) {
            throw new Refusal(Reason.BAD_PRICE, "a market order takes no price");
        }
        market.checkQuantity(terms.quantity());
        if (terms.postOnly() && !terms.mayRest()) {
            throw new Refusal(Reason.BAD_ORDER, "postOnly needs a GTC limit order");
        }
    }

    private static void unlock(Market market, Order resting, BigDecimal quantity) {
        resting.owner().funds().unlock(market.spentBy(resting.terms().side()), backing(resting.terms(), quantity));
    }

    private static BigDecimal greatestCost(OrderTerms terms, List<Match> matches) {
        // A market buy has no price of its own, so the book prices it.
        boolean marketBuy = terms.type() == OrderType.MARKET && terms.side() == Side.BUY;
        return marketBuy ? sum(matches, Match::value) : backing(terms, terms.quantity());
    }

    private static BigDecimal backing(OrderTerms terms, BigDecimal quantity) {
        return terms.side() == Side.BUY ? terms.price().multiply(quantity) : quantity;
    }

    private static BigDecimal sum(List<Match> matches, Function<Match, BigDecimal> amount) {
        return matches.stream().map(amount).reduce(BigDecimal.ZERO, BigDecimal::add);
    }
}
