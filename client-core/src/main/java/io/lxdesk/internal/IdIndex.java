package io.lxdesk.internal;

import org.jspecify.annotations.Nullable;

/** A hash table from one kind of id to entries, linked through the entries themselves so that it never allocates. */
final class IdIndex {
    private final @Nullable Link[] buckets;

    /** One of an entry's ids, which is in the index unless it is empty. */
    static final class Link {
        final Entry entry;
        final StringBuilder id = new StringBuilder(40);
        private int hash;
        private @Nullable Link older;
        private @Nullable Link newer;

        Link(Entry entry) {
            this.entry = entry;
        }

        int hash() {
            return hash;
        }
    }

    IdIndex(int capacity) {
        this.buckets = new Link[Integer.highestOneBit(capacity)];
    }

    void add(Link link, CharSequence id) {
        link.id.append(id);
        link.hash = hash(id);
        int bucket = bucket(link.hash);
        Link older = buckets[bucket];
        link.older = older;
        link.newer = null;
        if (older != null) {
            older.newer = link;
        }
        buckets[bucket] = link;
    }

    void remove(Link link) {
        if (link.id.isEmpty()) {
            return;
        }
        link.id.setLength(0);
        if (link.older != null) {
            link.older.newer = link.newer;
        }
        if (link.newer != null) {
            link.newer.older = link.older;
        } else {
            buckets[bucket(link.hash)] = link.older;
        }
    }

    /** The newest entry with this id that agrees with the symbol and the venue's id, where those are given. */
    @Nullable
    Entry find(CharSequence id, CharSequence symbol, CharSequence orderId) {
        int hash = hash(id);
        for (Link link = buckets[bucket(hash)]; link != null; link = link.older) {
            if (link.hash == hash
                    && CharSequence.compare(link.id, id) == 0
                    && agree(link.entry.order.symbol(), symbol)
                    && agree(link.entry.orderId, orderId)) {
                return link.entry;
            }
        }
        return null;
    }

    /** Whether they are the same, or either is empty. */
    static boolean agree(CharSequence known, CharSequence given) {
        return known.isEmpty() || given.isEmpty() || CharSequence.compare(known, given) == 0;
    }

    /** Ids are mostly counters, which differ in their last characters and so fall in neighbouring buckets. */
    static int hash(CharSequence text) {
        int hash = 0;
        for (int i = 0; i < text.length(); i++) {
            hash = 31 * hash + text.charAt(i);
        }
        return hash;
    }

    private int bucket(int hash) {
        return (hash ^ hash >>> 16) & (buckets.length - 1);
    }
}
