package io.lxdesk.threshold.internal.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lxdesk.threshold.internal.math.Curve;
import io.lxdesk.threshold.internal.math.Modulus;
import io.lxdesk.threshold.internal.math.Point;
import io.lxdesk.threshold.internal.math.Scalar;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads what {@link Out} wrote. Anything else is an {@link IllegalArgumentException}, raised before any allocation. */
public final class In {
    private static final int MAX_TEXT = 4096;

    private final ByteBuffer buffer;

    private In(byte[] bytes) {
        this.buffer = ByteBuffer.wrap(bytes);
    }

    /** For a request, whose reader goes on to act on it. Bytes left over are ignored. */
    public static In of(byte[] bytes) {
        return new In(bytes);
    }

    /** Reads a whole message, which must hold nothing more. */
    public static <T> T read(byte[] bytes, Function<In, T> reader) {
        In in = new In(bytes);
        T value = reader.apply(in);
        if (in.buffer.hasRemaining()) {
            throw new IllegalArgumentException("it is too long");
        }
        return value;
    }

    public int u8() {
        return have(1).get() & 0xFF;
    }

    public boolean flag() {
        int value = u8();
        if (value > 1) {
            throw new IllegalArgumentException("a flag is neither 0 nor 1");
        }
        return value == 1;
    }

    public int i32() {
        return have(Integer.BYTES).getInt();
    }

    public long i64() {
        return have(Long.BYTES).getLong();
    }

    public byte[] raw(int length) {
        have(length);
        byte[] bytes = new byte[length];
        buffer.get(bytes);
        return bytes;
    }

    public byte[] rest() {
        return raw(buffer.remaining());
    }

    public byte[] sized() {
        return raw(i32());
    }

    public String text() {
        return new String(raw(count(MAX_TEXT)), UTF_8);
    }

    public Point point(Curve curve) {
        return curve.decodePoint(raw(curve.pointSize))
                .orElseThrow(() -> new IllegalArgumentException("a point is not in the group"));
    }

    public Scalar scalar(Curve curve) {
        byte[] bytes = raw(Modulus.BYTES);
        Optional<Scalar> scalar = curve.decodeScalar(bytes);
        Arrays.fill(bytes, (byte) 0);
        return scalar.orElseThrow(() -> new IllegalArgumentException("a scalar is not below the order"));
    }

    public <T> List<T> list(int most, Function<In, T> reader) {
        return repeat(count(most), reader);
    }

    public <T> List<T> repeat(int count, Function<In, T> reader) {
        List<T> items = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            items.add(reader.apply(this));
        }
        return items;
    }

    public <T> @Nullable T optional(Function<In, T> reader) {
        return flag() ? reader.apply(this) : null;
    }

    private int count(int most) {
        int count = i32();
        if (count < 0 || count > most) {
            throw new IllegalArgumentException("a count of " + count + " is not from 0 to " + most);
        }
        return count;
    }

    private ByteBuffer have(int count) {
        if (count < 0 || buffer.remaining() < count) {
            throw new IllegalArgumentException("it is too short");
        }
        return buffer;
    }
}
