package io.lxdesk.cache.internal;

import io.lxdesk.Order;
import io.lxdesk.Side;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds a rung by its four-part key without making a key object. Immutable, so any thread may use one. */
final class RungIndex {
    final List<Rung> rungs;

    // Probing reads only the hashes, so a neighbour in the table costs no trip to its rung in memory.
    private final int[] hashes;
    private final Rung[] table;

    RungIndex(List<Rung> rungs) {
        this.rungs = rungs;
        this.hashes = new int[Integer.highestOneBit(rungs.size() + 1) * 4];
        this.table = new Rung[hashes.length];
        for (Rung rung : rungs) {
            Order order = rung.order;
            int hash = hash(order.symbol(), order.side(), order.priceUnits(), order.quantityUnits());
            int slot = hash & (hashes.length - 1);
            while (hashes[slot] != 0) {
                slot = (slot + 1) & (hashes.length - 1);
            }
            hashes[slot] = hash;
            table[slot] = rung;
        }
    }

    @Nullable
    Rung find(String symbol, Side side, long priceUnits, long quantityUnits) {
        int hash = hash(symbol, side, priceUnits, quantityUnits);
        int mask = hashes.length - 1;
        // The table is never more than half full, so an empty slot ends the search.
        for (int slot = hash & mask; hashes[slot] != 0; slot = (slot + 1) & mask) {
            if (hashes[slot] == hash) {
                Order order = table[slot].order;
                if (order.priceUnits() == priceUnits
                        && order.quantityUnits() == quantityUnits
                        && order.side() == side
                        && order.symbol().equals(symbol)) {
                    return table[slot];
                }
            }
        }
        return null;
    }

    /** Never zero. Prices on a grid share their low bits, so the bits are mixed and the high ones taken. */
    private static int hash(String symbol, Side side, long priceUnits, long quantityUnits) {
        long hash = ((priceUnits * 31 + quantityUnits) * 31 + symbol.hashCode()) * 2 + side.ordinal();
        hash *= 0x9E3779B97F4A7C15L;
        hash = (hash ^ hash >>> 32) * 0x9E3779B97F4A7C15L;
        return (int) (hash >>> 32) | Integer.MIN_VALUE;
    }
}
