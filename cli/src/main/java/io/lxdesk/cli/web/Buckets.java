package io.lxdesk.cli.web;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A histogram's counts, summed over its labels. Immutable.
 *
 * @param upTo how many took at most so many seconds
 */
record Buckets(NavigableMap<BigDecimal, Long> upTo, long total) {
    private static final MathContext FIGURES = new MathContext(4);

    static Buckets of(List<Sample> samples, String histogram) {
        NavigableMap<BigDecimal, Long> upTo = new TreeMap<>();
        long total = 0;
        for (Sample sample : samples) {
            if (sample.name().equals(histogram + "_bucket")) {
                String bound = sample.labels().getOrDefault("le", "");
                if (bound.equals("+Inf")) {
                    total += sample.value().longValue();
                } else {
                    upTo.merge(Sample.finite(bound), sample.value().longValue(), Long::sum);
                }
            }
        }
        return new Buckets(upTo, total);
    }

    /** What has been counted since. A count that fell means a restart, and then all of it is new. */
    Buckets since(Buckets earlier) {
        NavigableMap<BigDecimal, Long> more = new TreeMap<>(upTo);
        more.replaceAll((bound, count) -> count - earlier.upTo.getOrDefault(bound, 0L));
        boolean fell = total < earlier.total || more.values().stream().anyMatch(count -> count < 0);
        return fell ? this : new Buckets(more, total - earlier.total);
    }

    /** Interpolated within its bucket, as Prometheus does. Null if nothing was counted. */
    @Nullable
    BigDecimal percentile(int percent) {
        if (total <= 0 || upTo.isEmpty()) {
            return null;
        }
        long rankTimes100 = total * percent;
        BigDecimal floor = BigDecimal.ZERO;
        long below = 0;
        for (Map.Entry<BigDecimal, Long> bucket : upTo.entrySet()) {
            if (bucket.getValue() * 100 >= rankTimes100) {
                BigDecimal share = BigDecimal.valueOf(rankTimes100 - below * 100)
                        .divide(BigDecimal.valueOf((bucket.getValue() - below) * 100), FIGURES);
                return floor.add(bucket.getKey().subtract(floor).multiply(share), FIGURES);
            }
            floor = bucket.getKey();
            below = bucket.getValue();
        }
        return floor;
    }
}
