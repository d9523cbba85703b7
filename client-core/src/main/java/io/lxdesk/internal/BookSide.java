package io.lxdesk.internal;

import io.lxdesk.spi.Levels;
import java.util.Arrays;
import java.util.Objects;

/** The bids or the asks, sorted with the best last, since most changes are near it and then move little. */
final class BookSide {
    private static final int INITIAL_LEVELS = 256;
    private static final int MAX_LEVELS = 16_384;

    /** Keys are prices times this, so that both sides rise towards the best. */
    private final int sign;

    private long[] keys;
    private long[] quantities;
    private int size;

    BookSide(int sign) {
        this(sign, new long[INITIAL_LEVELS], new long[INITIAL_LEVELS], 0);
    }

    private BookSide(int sign, long[] keys, long[] quantities, int size) {
        this.sign = sign;
        this.keys = keys;
        this.quantities = quantities;
        this.size = size;
    }

    /** Returns false if a level is not an amount, or there are too many. */
    boolean apply(Levels levels, boolean isSnapshot) {
        int count = levels.size();
        for (int i = 0; i < count; i++) {
            // A snapshot lists the best first, so from its end each level goes on top.
            int index = isSnapshot ? count - 1 - i : i;
            long price = levels.priceUnits(index);
            long quantity = levels.quantityUnits(index);
            if (price <= 0 || quantity < 0 || !set(price * sign, quantity)) {
                return false;
            }
        }
        return true;
    }

    private boolean set(long key, long quantity) {
        int at = firstNotBelow(key);
        boolean found = at < size && keys[at] == key;
        if (found && quantity > 0) {
            quantities[at] = quantity;
        } else if (found) {
            size--;
            System.arraycopy(keys, at + 1, keys, at, size - at);
            System.arraycopy(quantities, at + 1, quantities, at, size - at);
        } else if (quantity > 0) {
            if (size == MAX_LEVELS) {
                return false;
            }
            if (size == keys.length) {
                keys = Arrays.copyOf(keys, size * 2);
                quantities = Arrays.copyOf(quantities, size * 2);
            }

            System.arraycopy(keys, at, keys, at + 1, size - at);
            System.arraycopy(quantities, at, quantities, at + 1, size - at);
            keys[at] = key;
            quantities[at] = quantity;
            size++;
        }
        return true;
    }

    /**
     * A binary search by arithmetic, since its branches could not be predicted. Keys share a sign, so none overflows.
     */
    private int firstNotBelow(long key) {
        int base = 0;
        int left = size;
        while (left > 1) {
            int half = left >>> 1;
            base += half & (int) ((keys[base + half - 1] - key) >> 63);
            left -= half;
        }
        return left == 1 && keys[base] < key ? base + 1 : base;
    }

    int size() {
        return size;
    }

    long priceUnits(int level) {
        return keys[size - 1 - Objects.checkIndex(level, size)] * sign;
    }

    long quantityUnits(int level) {
        return quantities[size - 1 - Objects.checkIndex(level, size)];
    }

    void clear() {
        size = 0;
    }

    BookSide copy() {
        return new BookSide(sign, Arrays.copyOf(keys, size), Arrays.copyOf(quantities, size), size);
    }
}
