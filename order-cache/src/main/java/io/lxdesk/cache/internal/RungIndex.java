package io.lxdesk.cache.internal;

import io.lxdesk.Order;
import io.lxdesk.Side;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds a rung by its four-part key without making a key object. Immutable, so any thread may use one. */
final class RungIndex {
    final List<Rung> rungs;
    private final @Nullable Rung[] table;

    RungIndex(List<Rung> rungs) {
        this.rungs = rungs;
        this.table = new Rung[Integer.highestOneBit(rungs.size() + 1) * 4];
        for (Rung rung : rungs) {
            Order order = rung.order;
            table[slotOf(order.symbol(), order.side(), order.priceUnits(), order.quantityUnits())] = rung;
        }
    }

    @Nullable
    Rung find(String symbol, Side side, long priceUnits, long quantityUnits) {
        return table[slotOf(symbol, side, priceUnits, quantityUnits)];
    }

    /** The key's slot, or the empty one where it would go. The table is never more than half full. */
    private int slotOf(String symbol, Side side, long priceUnits, long quantityUnits) {
        long hash = ((priceUnits * 31 + quantityUnits) * 31 + symbol.hashCode()) * 2 + side.ordinal();
        // Prices on a grid share their low bits, so the bits are mixed and the high ones taken.
        hash *= 0x9E3779B97F4A7C15L;
        hash = (hash ^ hash >>> 32) * 0x9E3779B97F4A7C15L;
        int mask = table.length - 1;
        for (int slot = (int) (hash >>> 32) & mask; ; slot = (slot + 1) & mask) {
            Rung rung = table[slot];
            if (rung == null
                    || (rung.order.priceUnits() == priceUnits
                            && rung.order.quantityUnits() == quantityUnits
                            && rung.order.side() == side
                            && rung.order.symbol().equals(symbol))) {
                return slot;
            }
        }
    }
}
