package io.lxdesk.threshold.internal.node;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/** Maps that forget their oldest entry when they are full. */
final class Recent {
    private Recent() {}

    static <K, V> Map<K, V> map(int capacity, Consumer<V> forgotten) {
        return new LinkedHashMap<>() {
            private static final long serialVersionUID = 1L;

            @Override
            protected boolean removeEldestEntry(Map.Entry<K, V> eldest) {
                if (size() > capacity) {
                    forgotten.accept(eldest.getValue());
                }
                return size() > capacity;
            }
        };
    }
}
