package io.lxdesk.spi;

import io.lxdesk.Reply;
import io.lxdesk.internal.Lifecycle;
import java.util.ArrayDeque;
import org.agrona.collections.Long2LongCounterMap;
import org.agrona.collections.Long2LongHashMap;
import org.agrona.collections.Long2ObjectHashMap;
import org.agrona.collections.LongHashSet;

/**
 * Tells which records a restart needs, for a sink that wants to {@linkplain AuditSink#replay replay} fewer than all.
 * They are those of open orders and their cancels, of the latest orders that finished, of each sequenced account's last
 * writes, and of requests that a custodian may still hold. It allocates only as they grow in number. One thread uses it
 * at a time.
 */
public final class Unfinished {
    /** The owner of a record that is never needed. */
    public static final long NONE = Reply.NO_VALUE;

    /** What two clients remember of their finished orders. */
    private static final int FINISHED_KEPT = 4096;

    private static final long ASKED = 1;
    private static final long ASKED_AGAIN = 2;

    private static final class Life {
        long clientOrderId;
        long orderId;

        /** The owner of its latest terms, if they have changed; otherwise zero. */
        long restated;

        boolean finished;
    }

    /** The traces of the writes from which an account's next nonce is worked out. */
    private static final class Account {
        long last = NONE;
        long lastButCancels = NONE;
        long lastAccepted = NONE;
    }

    private final Long2ObjectHashMap<Life> orders = new Long2ObjectHashMap<>();
    private final ArrayDeque<Life> spare = new ArrayDeque<>();
    private final long[] finished = new long[FINISHED_KEPT];
    private int nextFinished;

    /** Of a quote that is amended all day, only the first terms and the latest are needed. Their owners are even. */
    private final LongHashSet restatements = new LongHashSet();

    private long lastRestatement;

    /** How many open orders have each id, by its hash. */
    private final Long2LongCounterMap openIds = new Long2LongCounterMap(0);

    /** The hash of the id that each cancel names. */
    private final Long2LongHashMap cancels = new Long2LongHashMap(NONE);

    private final Long2ObjectHashMap<Account> accounts = new Long2ObjectHashMap<>();
    private final Long2ObjectHashMap<Account> writes = new Long2ObjectHashMap<>();
    private final Long2LongHashMap custody = new Long2LongHashMap(0);

    /** Takes the next record, and returns its owner: a number for {@link #isNeeded}, or {@link #NONE}. */
    public long note(AuditEvent record) {
        if (record.kind() == AuditKind.CUSTODY) {
            return noteCustody(record);
        }
        long trace = record.number(AuditField.TRACE);
        if (trace == NONE) {
            return NONE;
        }
        long owner = trace;
        if (Lifecycle.is(record, AuditField.OPERATION, "cancel")) {
            noteCancel(trace, record);
        } else {
            owner = noteOrder(trace, record);
        }
        noteWrite(trace, record);
        return isNeeded(owner) ? owner : NONE;
    }

    /** Whether the record says that its order is finished. */
    public static boolean endsOrder(AuditEvent record) {
        return Lifecycle.endingOf(record) != null;
    }

    /** Whether this owner's records are needed after all those noted so far. */
    public boolean isNeeded(long owner) {
        if (orders.containsKey(owner)
                || restatements.contains(owner)
                || writes.containsKey(owner)
                || custody.containsKey(owner)) {
            return true;
        }
        long id = cancels.get(owner);
        if (id != NONE && !openIds.containsKey(id)) {
            cancels.remove(owner);
            return false;
        }
        return id != NONE;
    }

    private long noteOrder(long trace, AuditEvent record) {
        Life life = orders.get(trace);
        if (endsOrder(record)) {
            if (life != null && !life.finished) {
                finish(trace, life);
            }
            return trace;
        }
        long owner = trace;
        if (Lifecycle.statesOrder(record)) {
            if (life == null) {
                life = spare.isEmpty() ? new Life() : spare.pop();
                orders.put(trace, life);
            } else if (!life.finished) {
                restatements.remove(life.restated);
                lastRestatement -= 2;
                owner = lastRestatement;
                life.restated = owner;
                restatements.add(owner);
            }
            life.finished = false;
        }
        if (life != null && !life.finished) {
            life.clientOrderId = name(life.clientOrderId, record, AuditField.CLIENT_ORDER_ID);
            life.orderId = name(life.orderId, record, AuditField.ORDER_ID);
        }
        return owner;
    }

    private long name(long known, AuditEvent record, AuditField field) {
        if (known != 0 || !record.has(field)) {
            return known;
        }
        long id = hash(0, record.text(field));
        openIds.incrementAndGet(id);
        return id;
    }

    private void finish(long trace, Life life) {
        life.clientOrderId = unname(life.clientOrderId);
        life.orderId = unname(life.orderId);
        life.finished = true;
        long oldest = finished[nextFinished];
        Life forgotten = orders.get(oldest);
        if (forgotten != null && forgotten.finished && oldest != trace) {
            restatements.remove(forgotten.restated);
            forgotten.restated = 0;
            spare.push(orders.remove(oldest));
        }
        finished[nextFinished] = trace;
        nextFinished = (nextFinished + 1) % FINISHED_KEPT;
    }

    private long unname(long id) {
        if (id != 0) {
            openIds.decrementAndGet(id);
        }
        return 0;
    }

    private void noteCancel(long trace, AuditEvent record) {
        if (record.kind() == AuditKind.SEND || record.kind() == AuditKind.DECISION) {
            AuditField id = record.has(AuditField.ORDER_ID) ? AuditField.ORDER_ID : AuditField.CLIENT_ORDER_ID;
            cancels.put(trace, hash(0, record.text(id)));
        }
    }

    private void noteWrite(long trace, AuditEvent record) {
        if (record.kind() == AuditKind.SEND && record.has(AuditField.PAYLOAD)) {
            long key = hash(hash(0, record.text(AuditField.CLIENT)), record.text(AuditField.SIGNER));
            Account account = accounts.computeIfAbsent(key, unused -> new Account());
            long last = account.last;
            long lastButCancels = account.lastButCancels;
            writes.put(trace, account);
            account.last = trace;
            account.lastButCancels = Lifecycle.is(record, AuditField.OPERATION, "cancel") ? lastButCancels : trace;
            release(account, last);
            release(account, lastButCancels);
            return;
        }
        Account account = writes.get(trace);
        if (account != null && account.last == trace && Lifecycle.is(record, AuditField.STATUS, "accepted")) {
            long before = account.lastAccepted;
            account.lastAccepted = trace;
            release(account, before);
        }
    }

    private void release(Account account, long trace) {
        if (trace != account.last && trace != account.lastButCancels && trace != account.lastAccepted) {
            writes.remove(trace);
        }
    }

    private long noteCustody(AuditEvent record) {
        long key = hash(hash(0, record.text(AuditField.SIGNER)), record.text(AuditField.CUSTODY_REQUEST_ID));
        long state = custody.get(key);
        // An attempt that never reached the provider says nothing of an earlier one. A search has no latency.
        boolean speaksForAll =
                state != ASKED_AGAIN || record.has(AuditField.PROVIDER_ID) || !record.has(AuditField.LATENCY_NS);
        if (Lifecycle.is(record, AuditField.STATUS, "signed")
                || Lifecycle.is(record, AuditField.STATUS, "cancelled")
                || (Lifecycle.is(record, AuditField.STATUS, "failed") && speaksForAll)) {
            custody.remove(key);
        } else if (state == 0) {
            custody.put(key, ASKED);
        } else if (Lifecycle.is(record, AuditField.STATUS, "requested")) {
            custody.put(key, ASKED_AGAIN);
        }
        return key;
    }

    /** FNV-1a, made odd so that it is neither zero nor {@link #NONE}. */
    private static long hash(long seed, CharSequence text) {
        long hash = seed ^ 0xcbf29ce484222325L;
        for (int i = 0; i < text.length(); i++) {
            hash = (hash ^ text.charAt(i)) * 0x100000001b3L;
        }
        return hash << 1 | 1;
    }
}
