package io.lxdesk.internal;

import java.util.ArrayList;
import java.util.List;

/** Entries by the time that something is due for them, earliest first. Planning and unplanning allocate nothing. */
final class DueQueue {
    private final List<Slot> heap = new ArrayList<>(EntryTable.KEPT);

    /** One entry's place in one queue. */
    static final class Slot {
        final Entry entry;
        private int index = -1;
        private long dueNs;

        Slot(Entry entry) {
            this.entry = entry;
        }

        boolean isPlanned() {
            return index >= 0;
        }
    }

    /** Has it come up by then, or earlier if that is planned already. */
    void plan(Slot slot, long dueNs) {
        if (!slot.isPlanned()) {
            slot.index = heap.size();
            heap.add(slot);
        } else if (dueNs - slot.dueNs >= 0) {
            return;
        }
        slot.dueNs = dueNs;
        settle(slot, slot.index);
    }

    void unplan(Slot slot) {
        if (slot.isPlanned()) {
            Slot last = heap.remove(heap.size() - 1);
            if (slot.index < heap.size()) {
                settle(last, slot.index);
            }
            slot.index = -1;
        }
    }

    boolean hasDue(long nowNs) {
        return !heap.isEmpty() && nowNs - heap.get(0).dueNs >= 0;
    }

    /** Removes the earliest. */
    Entry take() {
        Slot first = heap.get(0);
        unplan(first);
        return first.entry;
    }

    /** Puts the slot in the hole, or as far above or below it as its time requires. */
    private void settle(Slot slot, int hole) {
        int at = hole;
        while (at > 0 && isBefore(slot, heap.get((at - 1) / 2))) {
            put(heap.get((at - 1) / 2), at);
            at = (at - 1) / 2;
        }
        while (2 * at + 1 < heap.size()) {
            int child = 2 * at + 1;
            child += child + 1 < heap.size() && isBefore(heap.get(child + 1), heap.get(child)) ? 1 : 0;
            if (!isBefore(heap.get(child), slot)) {
                break;
            }
            put(heap.get(child), at);
            at = child;
        }
        put(slot, at);
    }

    private void put(Slot slot, int at) {
        heap.set(at, slot);
        slot.index = at;
    }

    private static boolean isBefore(Slot one, Slot other) {
        return one.dueNs - other.dueNs < 0;
    }
}
