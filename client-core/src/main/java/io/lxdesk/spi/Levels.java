package io.lxdesk.spi;

import io.lxdesk.Reply;
import java.util.Arrays;

/** Price levels in the order that a message gave them, reused for the next. One thread uses it at a time. */
public final class Levels {
    private long[] pairs = new long[16];
    private int length;

    /** Either number may be {@link Reply#NO_VALUE}, if it could not be read exactly. A quantity of zero deletes. */
    public void add(long priceUnits, long quantityUnits) {
        if (length == pairs.length) {
            pairs = Arrays.copyOf(pairs, length * 2);
        }
        pairs[length++] = priceUnits;
        pairs[length++] = quantityUnits;
    }

    public int size() {
        return length / 2;
    }

    public long priceUnits(int index) {
        return pairs[2 * index];
    }

    public long quantityUnits(int index) {
        return pairs[2 * index + 1];
    }

    public void clear() {
        length = 0;
    }
}
