package io.lxdesk.internal;

import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * Hands out request ids over a fixed set of slots, without locks or allocation.
 *
 * <p>An id is a slot's index under that slot's generation, which rises with every claim. So an id that has been taken
 * once, by its reply or its timeout, never matches again, whoever holds the slot by then. Free slots form a stack,
 * which keeps the few that a quiet client needs in the processor's cache.
 */
final class CorrelationTable {
    static final long NO_ID = 0;

    // JSON readers that hold numbers as doubles echo an id exactly only below 2^53.
    private static final int ID_BITS = 53;

    private final int regular;
    private final int indexBits;
    private final long[] generations;
    private final AtomicLongArray awaited;
    private final AtomicIntegerArray below;

    // The low half is the top slot's index plus one. The high half counts changes, so a stale swap fails.
    private final AtomicLong regularTop = new AtomicLong();
    private final AtomicLong spareTop = new AtomicLong();

    /** Only urgent claims may use the spare slots. */
    CorrelationTable(int regular, int spare) {
        int size = regular + spare;
        this.regular = regular;
        this.indexBits = Integer.SIZE - Integer.numberOfLeadingZeros(size - 1);
        this.generations = new long[size];
        this.awaited = new AtomicLongArray(size);
        this.below = new AtomicIntegerArray(size);
        for (int index = size - 1; index >= 0; index--) {
            push(index);
        }
    }

    int size() {
        return generations.length;
    }

    /** Returns a new id whose slot the caller now owns, or {@link #NO_ID} if none is free. */
    long claim(boolean urgent) {
        int index = urgent ? pop(spareTop) : -1;
        if (index < 0) {
            index = pop(regularTop);
        }
        if (index < 0) {
            return NO_ID;
        }
        long generation = generations[index] + 1;
        if (generation == 1L << (ID_BITS - indexBits)) {
            generation = 1;
        }
        generations[index] = generation;
        return generation << indexBits | index;
    }

    int indexOf(long id) {
        return (int) (id & ((1L << indexBits) - 1));
    }

    /** Gives up ownership until {@link #take}, publishing what the owner wrote to the slot. */
    void expect(long id) {
        awaited.setRelease(indexOf(id), id);
    }

    /** Whether any number, which may come from the network, is an expected id right now. */
    boolean isExpected(long id) {
        return id > 0 && indexOf(id) < size() && awaited.get(indexOf(id)) == id;
    }

    /** The id that a slot expects, or {@link #NO_ID}. */
    long expectedAt(int index) {
        return awaited.get(index);
    }

    /** Makes the caller the slot's owner. This succeeds once for each expected id, and never for another number. */
    boolean take(long id) {
        return id > 0 && indexOf(id) < size() && awaited.compareAndSet(indexOf(id), id, NO_ID);
    }

    /** The owner frees the slot. */
    void release(long id) {
        push(indexOf(id));
    }

    private int pop(AtomicLong top) {
        while (true) {
            long seen = top.get();
            int index = (int) seen - 1;
            if (index < 0 || top.compareAndSet(seen, changed(seen, below.get(index)))) {
                return index;
            }
        }
    }

    private void push(int index) {
        AtomicLong top = index < regular ? regularTop : spareTop;
        long seen;
        do {
            seen = top.get();
            below.setRelease(index, (int) seen);
        } while (!top.compareAndSet(seen, changed(seen, index + 1)));
    }

    private static long changed(long top, int indexPlusOne) {
        return ((top >>> 32) + 1) << 32 | indexPlusOne;
    }
}
