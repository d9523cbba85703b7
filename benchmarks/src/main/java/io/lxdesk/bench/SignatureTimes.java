package io.lxdesk.bench;

import org.HdrHistogram.Histogram;

/** How long each threshold signature took: all of it, and the part after the presignature. */
final class SignatureTimes {
    private final Histogram whole = new Histogram(3);
    private final Histogram online = new Histogram(3);

    void add(long wholeNs, long onlineNs) {
        whole.recordValue(wholeNs);
        online.recordValue(onlineNs);
    }

    double wholeNs() {
        return (double) whole.getValueAtPercentile(50);
    }

    double onlineNs() {
        return (double) online.getValueAtPercentile(50);
    }
}
