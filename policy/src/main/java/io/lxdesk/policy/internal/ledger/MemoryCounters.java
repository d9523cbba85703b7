package io.lxdesk.policy.internal.ledger;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Counters that end with the process. Any thread may call it. */
final class MemoryCounters implements Counters {
    private final Map<String, Cell> cells = new ConcurrentHashMap<>();

    @Override
    public Cell cell(String name) {
        if (cells.size() >= MappedCounters.SLOTS && !cells.containsKey(name)) {
            throw new IllegalStateException("the ledger has no room for the counter '" + name + "'");
        }
        return cells.computeIfAbsent(name, unused -> new Cell());
    }

    @Override
    public long peek(String name) {
        Cell cell = cells.get(name);
        return cell == null ? 0 : cell.get();
    }

    @Override
    public Set<String> names() {
        return Set.copyOf(cells.keySet());
    }
}
