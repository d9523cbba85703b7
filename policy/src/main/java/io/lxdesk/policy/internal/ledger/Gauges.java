package io.lxdesk.policy.internal.ledger;

import io.lxdesk.Side;
import io.lxdesk.policy.internal.Limits;
import io.lxdesk.policy.internal.Rules;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All the gauges of one gate, found quickly by an order's names. Only the holder of the lock changes it, and only
 * {@link LimitReadings} reads it without.
 */
final class Gauges {
    private static final String TRADERS = "traders.";
    private static final String STRATEGIES = "strategies.";

    final Ledger ledger;
    final Owner desk = new Owner("", 0);
    int day;

    /** Each makes new daily gauges, even for a day that comes again. */
    int rolls;

    final Map<String, Owner> traders = new ConcurrentHashMap<>();
    final Map<String, Owner> strategies = new ConcurrentHashMap<>();
    final Map<String, Market> markets = new ConcurrentHashMap<>();
    private Counters today;

    /** The desk, a trader or a strategy. Each is counted whether or not it has limits, which a reload may add. */
    final class Owner {
        final int id;
        final Gauge open;
        final Rate rate = new Rate();

        @Nullable
        Gauge daily;

        Owner(String prefix, int id) {
            this.id = id;
            this.open = new Gauge(Gauge.Kind.OPEN, prefix, null);
        }

        Gauge daily() {
            if (daily == null) {
                daily = new Gauge(Gauge.Kind.DAILY, open.subject, today);
            }
            return daily;
        }
    }

    /** One symbol's position. */
    record Market(int id, Gauge longs, Gauge shorts) {
        /** What an order on this side adds to. */
        Gauge of(Side side) {
            return side == Side.BUY ? longs : shorts;
        }

        Gauge against(Side side) {
            return side == Side.BUY ? shorts : longs;
        }
    }

    Gauges(Ledger ledger, int day) {
        this.ledger = ledger;
        this.day = day;
        this.today = ledger.day(day);
    }

    void rollTo(int newDay) {
        if (newDay != day) {
            today = ledger.day(newDay);
            day = newDay;
            rolls++;
            owners().forEach(owner -> owner.daily = null);
        }
    }

    @Nullable
    Owner trader(@Nullable String name) {
        return name == null ? null : owner(traders, TRADERS, name);
    }

    @Nullable
    Owner strategy(@Nullable String name) {
        return name == null ? null : owner(strategies, STRATEGIES, name);
    }

    private Owner owner(Map<String, Owner> known, String group, String name) {
        Owner owner = known.get(name);
        if (owner == null) {
            if (known.size() >= MappedCounters.SLOTS / 2 - 1) {
                throw new IllegalStateException("the ledger has no room for " + group + name);
            }
            owner = new Owner(group + name + ".", known.size() + 1);
            known.put(name, owner);
        }
        return owner;
    }

    Market market(String symbol) {
        Market market = markets.get(symbol);
        if (market == null) {
            market = new Market(
                    markets.size(),
                    new Gauge(Gauge.Kind.LONG, symbol, ledger.standing),
                    new Gauge(Gauge.Kind.SHORT, symbol, ledger.standing));
            markets.put(symbol, market);
        }
        return market;
    }

    private Stream<Owner> owners() {
        return Stream.of(List.of(desk), traders.values(), strategies.values()).flatMap(Collection::stream);
    }

    /** Also those that only the ledger knows of, since an earlier run or another process made them. */
    void discover() {
        ledger.standing.names().stream()
                .filter(name -> name.startsWith("long "))
                .forEach(name -> market(name.substring("long ".length())));
        today.names().forEach(this::daily);
    }

    /** By its counter's name. */
    Gauge daily(String counter) {
        String prefix = counter.substring("daily".length()).stripLeading();
        return (prefix.isEmpty()
                        ? desk
                        : prefix.startsWith(TRADERS)
                                ? owner(traders, TRADERS, nameIn(prefix))
                                : owner(strategies, STRATEGIES, nameIn(prefix)))
                .daily();
    }

    private static String nameIn(String prefix) {
        return prefix.substring(prefix.indexOf('.') + 1, prefix.length() - 1);
    }

    /** Those in use, and those that the rules limit. */
    List<Gauge> all(Rules rules) {
        Objects.requireNonNullElse(rules.traders(), Map.<String, Limits>of())
                .keySet()
                .forEach(name -> owner(traders, TRADERS, name));
        Objects.requireNonNullElse(rules.strategies(), Map.<String, Limits>of())
                .keySet()
                .forEach(name -> owner(strategies, STRATEGIES, name));
        rules.symbols().keySet().forEach(this::market);
        return Stream.concat(
                        owners().flatMap(owner -> Stream.of(owner.daily(), owner.open)),
                        markets.values().stream().flatMap(market -> Stream.of(market.longs(), market.shorts())))
                .toList();
    }

    /** With {@code reduceOnly}, no position may grow from nothing. */
    static long limitOf(Gauge gauge, Rules rules, boolean reduceOnly) {
        if (gauge.kind == Gauge.Kind.LONG || gauge.kind == Gauge.Kind.SHORT) {
            return reduceOnly ? 0 : rules.symbol(gauge.subject).maxPosition();
        }
        Limits limits = gauge.subject.isEmpty()
                ? rules.desk()
                : gauge.subject.startsWith(TRADERS)
                        ? rules.trader(nameIn(gauge.subject))
                        : rules.strategy(nameIn(gauge.subject));
        return gauge.kind == Gauge.Kind.DAILY ? limits.dailyLimit() : limits.maxOpenOrders();
    }

    /** A copy in memory, which knows nothing of leases. */
    Gauges copy(Rules rules) {
        Gauges copy = new Gauges(new Ledger(null), day);
        discover();
        traders.keySet().forEach(name -> copy.owner(copy.traders, TRADERS, name));
        strategies.keySet().forEach(name -> copy.owner(copy.strategies, STRATEGIES, name));
        markets.keySet().forEach(copy::market);
        Map<String, Gauge> originals =
                all(rules).stream().collect(Collectors.toMap(gauge -> gauge.counter, gauge -> gauge));
        for (Gauge gauge : copy.all(rules)) {
            Gauge original = Objects.requireNonNull(originals.get(gauge.counter));
            gauge.store(original.used() - original.open);
            gauge.open = original.open;
            gauge.othersUsed = original.othersUsed;
        }
        return copy;
    }
}
