package io.lxdesk.threshold.internal.math;

import static org.assertj.core.api.Assertions.assertThat;

import java.security.SecureRandom;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;

/** Repeatable bytes for tests, after any that the test has scripted. */
public final class SeededRandom extends SecureRandom {
    private static final long serialVersionUID = 1L;

    private final transient SplittableRandom source;
    private final transient Deque<byte[]> scripted;

    public SeededRandom(long seed, byte[]... first) {
        this.source = new SplittableRandom(seed);
        this.scripted = new ArrayDeque<>(List.of(first));
    }

    @Override
    public void nextBytes(byte[] bytes) {
        if (scripted.isEmpty()) {
            source.nextBytes(bytes);
        } else {
            assertThat(scripted.peek()).hasSameSizeAs(bytes);
            System.arraycopy(scripted.remove(), 0, bytes, 0, bytes.length);
        }
    }

    public byte[] bytes(int count) {
        byte[] bytes = new byte[count];
        nextBytes(bytes);
        return bytes;
    }
}
