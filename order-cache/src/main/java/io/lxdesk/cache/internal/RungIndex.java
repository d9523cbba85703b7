package io.lxdesk.cache.internal;

import io.lxdesk.Order;
import io.lxdesk.PresignedOrder;
import io.lxdesk.Side;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Finds a signed order by its four-part key, without making a key object. Keys and orders lie in arrays of its own,
 * because going through a rung would cost the firing thread two more trips to memory. The cache's thread makes it and
 * stores to it; any thread may read it.
 */
final class RungIndex {
    final List<Rung> rungs;

    /** For each slot the price, which is negated for a sell and zero if the slot is empty, and then the quantity. */
    private final long[] amounts;

    private final String[] symbols;
    private final AtomicReferenceArray<@Nullable PresignedOrder> orders;

    /** From here on the rungs publish their orders to this index. */
    RungIndex(List<Rung> rungs) {
        int slots = Integer.highestOneBit(rungs.size() + 1) * 4;
        this.rungs = rungs;
        this.amounts = new long[2 * slots];
        this.symbols = new String[slots];
        this.orders = new AtomicReferenceArray<>(slots);
        for (Rung rung : rungs) {
            Order order = rung.order;
            long price = sided(order.side(), order.priceUnits());
            int slot = slotOf(order.symbol(), price, order.quantityUnits());
            amounts[2 * slot] = price;
            amounts[2 * slot + 1] = order.quantityUnits();
            symbols[slot] = order.symbol();
            rung.publishTo(signed -> orders.set(slot, signed));
        }
    }

    @Nullable
    PresignedOrder find(String symbol, Side side, long priceUnits, long quantityUnits) {
        // A negative price would pass for the other side's.
        return priceUnits <= 0 ? null : orders.get(slotOf(symbol, sided(side, priceUnits), quantityUnits));
    }

    private static long sided(Side side, long priceUnits) {
        return switch (side) {
            case BUY -> priceUnits;
            case SELL -> -priceUnits;
        };
    }

    /** The key's slot, or the empty one where it would go. The table is never more than half full. */
    private int slotOf(String symbol, long price, long quantity) {
        // Prices on a grid share their low bits, so the bits are mixed and the high ones taken.
        long hash = ((price * 31 + quantity) * 31 + symbol.hashCode()) * 0x9E3779B97F4A7C15L;
        hash = (hash ^ hash >>> 32) * 0x9E3779B97F4A7C15L;
        int mask = symbols.length - 1;
        int slot = (int) (hash >>> 32) & mask;
        while (amounts[2 * slot] != 0
                && (amounts[2 * slot] != price || amounts[2 * slot + 1] != quantity || !symbols[slot].equals(symbol))) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }
}
