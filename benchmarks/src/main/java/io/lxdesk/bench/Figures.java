package io.lxdesk.bench;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.LinkedHashMap;
import java.util.Map;

/** The results, in the order they were found. */
final class Figures {
    private final Map<String, BigDecimal> values = new LinkedHashMap<>();

    void put(String name, double value) {
        values.put(name, BigDecimal.valueOf(value).setScale(value >= 100 ? 0 : 3, RoundingMode.HALF_EVEN));
    }

    Map<String, BigDecimal> all() {
        return values;
    }
}
