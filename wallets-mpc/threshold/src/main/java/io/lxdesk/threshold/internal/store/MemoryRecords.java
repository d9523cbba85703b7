package io.lxdesk.threshold.internal.store;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** Records that end with the process. */
public final class MemoryRecords implements Records {
    private final Map<String, byte[]> values = new HashMap<>();

    @Override
    public synchronized Map<String, byte[]> all() {
        Map<String, byte[]> copies = new HashMap<>();
        values.forEach((name, value) -> copies.put(name, value.clone()));
        return copies;
    }

    @Override
    public synchronized void put(String name, byte[] value) {
        byte[] old = values.put(name, value.clone());
        if (old != null) {
            Arrays.fill(old, (byte) 0);
        }
    }
}
