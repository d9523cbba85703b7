package io.lxdesk.threshold.internal.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lxdesk.threshold.internal.math.Curve;
import io.lxdesk.threshold.internal.math.Point;
import io.lxdesk.threshold.internal.math.Scalar;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collection;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Builds a message. Numbers are big-endian. It leaves no copy behind, since messages may hold secrets. */
public final class Out {
    private ByteBuffer buffer = ByteBuffer.allocate(256);

    public Out u8(int value) {
        room(1).put((byte) value);
        return this;
    }

    public Out flag(boolean value) {
        return u8(value ? 1 : 0);
    }

    public Out i32(int value) {
        room(Integer.BYTES).putInt(value);
        return this;
    }

    public Out i64(long value) {
        room(Long.BYTES).putLong(value);
        return this;
    }

    /** Bytes whose length the reader knows. */
    public Out raw(byte[] bytes) {
        room(bytes.length).put(bytes);
        return this;
    }

    public Out sized(byte[] bytes) {
        return i32(bytes.length).raw(bytes);
    }

    public Out text(String text) {
        return sized(text.getBytes(UTF_8));
    }

    public Out point(Point point) {
        return raw(point.toBytes());
    }

    public Out scalar(Curve curve, Scalar scalar) {
        byte[] bytes = curve.encode(scalar);
        raw(bytes);
        Arrays.fill(bytes, (byte) 0);
        return this;
    }

    public <T> Out list(Collection<T> items, BiConsumer<T, Out> writer) {
        i32(items.size());
        items.forEach(item -> writer.accept(item, this));
        return this;
    }

    public Out integers(Collection<Integer> integers) {
        return list(integers, (integer, out) -> out.i32(integer));
    }

    public <T> Out optional(@Nullable T item, BiConsumer<T, Out> writer) {
        flag(item != null);
        if (item != null) {
            writer.accept(item, this);
        }
        return this;
    }

    /** Ends the message. */
    public byte[] toBytes() {
        byte[] bytes = new byte[buffer.position()];
        buffer.get(0, bytes);
        wipe();
        return bytes;
    }

    private ByteBuffer room(int count) {
        if (buffer.remaining() < count) {
            ByteBuffer larger =
                    ByteBuffer.allocate(2 * buffer.position() + count + 256).put(buffer.flip());
            wipe();
            buffer = larger;
        }
        return buffer;
    }

    @SuppressWarnings("ByteBufferBackingArray") // It is always a whole array of our own.
    private void wipe() {
        Arrays.fill(buffer.array(), (byte) 0);
    }
}
