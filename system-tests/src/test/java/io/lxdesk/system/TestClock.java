package io.lxdesk.system;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.concurrent.atomic.AtomicLong;

/** Both clocks, standing still until a test moves them, so that no timeout fires by accident. */
final class TestClock extends Clock {
    private final AtomicLong nanos = new AtomicLong(-5_000_000_000L);
    private final AtomicLong millis =
            new AtomicLong(Instant.parse("2026-03-02T10:00:00Z").toEpochMilli());

    void advance(Duration by) {
        millis.addAndGet(by.toMillis());
        nanos.addAndGet(by.toNanos());
    }

    void stepWallClock(Duration by) {
        millis.addAndGet(by.toMillis());
    }

    long nanos() {
        return nanos.get();
    }

    @Override
    public long millis() {
        return millis.get();
    }

    @Override
    public Instant instant() {
        return Instant.ofEpochMilli(millis());
    }

    @Override
    public ZoneId getZone() {
        return ZoneOffset.UTC;
    }

    @Override
    public Clock withZone(ZoneId zone) {
        throw new UnsupportedOperationException();
    }
}
