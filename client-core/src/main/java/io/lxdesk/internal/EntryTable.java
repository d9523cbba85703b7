package io.lxdesk.internal;

import io.lxdesk.ErrorCode;
import io.lxdesk.Order;
import io.lxdesk.OrderRef;
import io.lxdesk.OrderState;
import io.lxdesk.SendResult;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The tracked orders, found by either id without allocation. Its monitor is the one lock over all order state: every
 * method but {@link #refusal} needs it or takes it, and no user's callback runs under it.
 */
final class EntryTable {
    /** Finished orders that can still be looked up. */
    static final int KEPT = 1024;

    /** Entries made at the start. More are made when more orders are open at once. */
    private static final int PREALLOCATED = 16_384;

    private static final SendResult RECONCILING =
            SendResult.refused(ErrorCode.RECONCILING, "orders from the journal are still being checked with the venue");

    /** The orders that the venue must be asked about. */
    final DueQueue queries = new DueQueue();

    /** The orders whose cancels are to be repeated. */
    final DueQueue cancels = new DueQueue();

    final Set<Entry> unknown = new HashSet<>();

    private final int maxOpen;
    private final SendResult full;
    private final List<Entry> all = new ArrayList<>();
    private final ArrayDeque<Entry> free = new ArrayDeque<>(PREALLOCATED);
    private final @Nullable Entry[] byClientOrderId;
    private final @Nullable Entry[] byOrderId;
    private final @Nullable Entry[] finished = new Entry[KEPT];
    private final long[] finishedTraces = new long[KEPT];
    private int finishedAt;
    private int givenUp;

    /** The hashes of order ids that events named before any order had them, the latest in each place. */
    private final int[] strays = new int[KEPT];

    /** Entries from here on in {@link #all} have never been used. */
    private int used;

    private int open;
    private int recovering;
    private boolean suspect;
    private volatile @Nullable SendResult refusal;

    EntryTable(int maxOpen) {
        this.maxOpen = maxOpen;
        this.full = SendResult.refused(ErrorCode.BACK_PRESSURE, maxOpen + " orders are open, which is maxOpenOrders");
        int buckets = Integer.highestOneBit(maxOpen + KEPT);
        this.byClientOrderId = new Entry[buckets];
        this.byOrderId = new Entry[buckets];
        Stream.generate(Entry::new)
                .limit(Math.min(maxOpen, PREALLOCATED) + KEPT)
                .forEach(all::add);
    }

    /** Why no new order may begin, or null. Threads that ask at once can each get one past the limit. */
    @Nullable
    SendResult refusal() {
        return refusal;
    }

    int open() {
        return open;
    }

    int recovering() {
        return recovering;
    }

    Entry add(long trace, Order order) {
        Entry entry = free.pollLast();
        if (entry == null) {
            if (used == all.size()) {
                all.add(new Entry());
            }
            entry = all.get(used++);
        }
        entry.begin(trace, order);
        countOpen(1);
        return entry;
    }

    void setClientOrderId(Entry entry, CharSequence id) {
        entry.clientOrderId.append(id);
        entry.clientOrderIdHash = hash(id);
        int bucket = bucket(entry.clientOrderIdHash);
        entry.nextByClientOrderId = byClientOrderId[bucket];
        byClientOrderId[bucket] = entry;
    }

    void setState(Entry entry, OrderState state) {
        if (entry.state == OrderState.UNKNOWN) {
            unknown.remove(entry);
        }
        givenUp -= entry.isGivenUp() ? 1 : 0;
        entry.state = state;
        givenUp += entry.isGivenUp() ? 1 : 0;
        if (state == OrderState.UNKNOWN) {
            unknown.add(entry);
        }
    }

    /** An event that has only the venue's id can come before the reply that gives us that id. */
    void noteStray(CharSequence orderId) {
        int hash = hash(orderId);
        strays[Math.floorMod(hash >> 8, KEPT)] = hash;
    }

    void setOrderId(Entry entry, CharSequence id) {
        entry.orderId.append(id);
        entry.orderIdHash = hash(id);
        entry.mustAsk |= strays[Math.floorMod(entry.orderIdHash >> 8, KEPT)] == entry.orderIdHash;
        int bucket = bucket(entry.orderIdHash);
        entry.nextByOrderId = byOrderId[bucket];
        byOrderId[bucket] = entry;
    }

    void setRecovered(Entry entry, boolean recovered) {
        if (entry.recovered != recovered) {
            entry.recovered = recovered;
            recovering += recovered ? 1 : -1;
            countOpen(0);
        }
    }

    @Nullable
    Entry find(OrderRef ref) {
        return ref.isClientOrderId() ? find(ref.symbol(), ref.id(), "") : find(ref.symbol(), "", ref.id());
    }

    /** The newest order that agrees with all of these that are not empty. */
    @Nullable
    Entry find(CharSequence symbol, CharSequence clientOrderId, CharSequence orderId) {
        if (!clientOrderId.isEmpty()) {
            int hash = hash(clientOrderId);
            for (Entry entry = byClientOrderId[bucket(hash)]; entry != null; entry = entry.nextByClientOrderId) {
                if (entry.clientOrderIdHash == hash
                        && same(entry.clientOrderId, clientOrderId)
                        && agree(entry.order.symbol(), symbol)
                        && agree(entry.orderId, orderId)) {
                    return entry;
                }
            }
        } else if (!orderId.isEmpty()) {
            int hash = hash(orderId);
            for (Entry entry = byOrderId[bucket(hash)]; entry != null; entry = entry.nextByOrderId) {
                if (entry.orderIdHash == hash && same(entry.orderId, orderId) && agree(entry.order.symbol(), symbol)) {
                    return entry;
                }
            }
        }
        return null;
    }

    List<Entry> live() {
        return all.subList(0, used).stream().filter(Entry::isLive).toList();
    }

    /** Orders may have changed unheard, so the open ones are to be listed again. */
    synchronized void suspectAll() {
        suspect |= hasAnyToList();
    }

    boolean hasAnyToList() {
        return open > 0 || givenUp > 0;
    }

    boolean takeSuspicion() {
        boolean was = suspect;
        suspect = false;
        return was;
    }

    /** Whether a reply has told of fills or an ending that the stream has yet to spell out. */
    synchronized boolean awaitsFills() {
        return live().stream().anyMatch(Entry::awaitsFills);
    }

    /** Finishes the entry, and keeps it in place of the oldest that is finished. */
    void retire(Entry entry, OrderState state) {
        setState(entry, state);
        close(entry);
        Entry oldest = finished[finishedAt];
        // One that was found again is live, or has a later place.
        if (oldest != null
                && oldest.trace == finishedTraces[finishedAt]
                && oldest.state.isFinished()
                && !isSame(oldest, entry)) {
            release(oldest);
        }
        finished[finishedAt] = entry;
        finishedTraces[finishedAt] = entry.trace;
        finishedAt = (finishedAt + 1) % KEPT;
    }

    void reopen(Entry entry) {
        setState(entry, OrderState.UNKNOWN);
        countOpen(1);
    }

    /** Forgets an unfinished entry at once. */
    void discard(Entry entry) {
        close(entry);
        release(entry);
    }

    private void close(Entry entry) {
        queries.unplan(entry.querySlot);
        cancels.unplan(entry.cancelSlot);
        entry.forgetDoubts();
        setRecovered(entry, false);
        countOpen(-1);
    }

    private void release(Entry entry) {
        if (!entry.clientOrderId.isEmpty()) {
            int bucket = bucket(entry.clientOrderIdHash);
            Entry before = null;
            for (Entry at = byClientOrderId[bucket]; at != null && !isSame(at, entry); at = at.nextByClientOrderId) {
                before = at;
            }
            if (before == null) {
                byClientOrderId[bucket] = entry.nextByClientOrderId;
            } else {
                before.nextByClientOrderId = entry.nextByClientOrderId;
            }
        }
        if (!entry.orderId.isEmpty()) {
            int bucket = bucket(entry.orderIdHash);
            Entry before = null;
            for (Entry at = byOrderId[bucket]; at != null && !isSame(at, entry); at = at.nextByOrderId) {
                before = at;
            }
            if (before == null) {
                byOrderId[bucket] = entry.nextByOrderId;
            } else {
                before.nextByOrderId = entry.nextByOrderId;
            }
        }
        setState(entry, OrderState.WAITING);
        entry.free();
        free.addLast(entry);
    }

    private void countOpen(int change) {
        open += change;
        SendResult now = recovering > 0 ? RECONCILING : open >= maxOpen ? full : null;
        if (!isSame(now, refusal)) {
            refusal = now;
        }
    }

    private int bucket(int hash) {
        return (hash ^ hash >>> 16) & (byOrderId.length - 1);
    }

    private static int hash(CharSequence text) {
        int hash = 0;
        for (int i = 0; i < text.length(); i++) {
            hash = 31 * hash + text.charAt(i);
        }
        return hash * 0x9E3779B9;
    }

    /** Whether they are the same, or either is empty. */
    static boolean agree(CharSequence known, CharSequence given) {
        return known.isEmpty() || given.isEmpty() || same(known, given);
    }

    private static boolean same(CharSequence one, CharSequence other) {
        return CharSequence.compare(one, other) == 0;
    }

    private static boolean isSame(@Nullable Object one, @Nullable Object other) {
        return one == other;
    }
}
