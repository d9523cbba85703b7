package io.lxdesk.spi;

import java.util.Arrays;
import java.util.Objects;

/** A reusable array that is appended to, and allocates only to grow. One thread uses it at a time. */
public final class WireBuffer {
    private byte[] bytes;
    private int length;

    public WireBuffer(int initialCapacity) {
        bytes = new byte[initialCapacity];
    }

    /** The backing array, which an append may replace. */
    public byte[] array() {
        return bytes;
    }

    public int length() {
        return length;
    }

    /** Drops everything from {@code newLength} on. */
    public void truncate(int newLength) {
        length = Objects.checkIndex(newLength, length + 1);
    }

    /** Appends {@code count} bytes for the caller to fill, and returns their offset. Fetch the array afterwards. */
    public int claim(int count) {
        int start = length;
        int end = Math.addExact(start, count);
        if (end > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.max(end, bytes.length * 2));
        }
        length = end;
        return start;
    }

    public WireBuffer putByte(int value) {
        int at = claim(1);
        bytes[at] = (byte) value;
        return this;
    }

    public WireBuffer put(byte[] source) {
        return put(source, 0, source.length);
    }

    public WireBuffer put(byte[] source, int offset, int count) {
        int at = claim(count);
        System.arraycopy(source, offset, bytes, at, count);
        return this;
    }

    /** Appends text as UTF-8. Half a surrogate pair becomes a question mark, as in {@link String#getBytes}. */
    public WireBuffer putUtf8(CharSequence text) {
        return putUtf8(text, 0, text.length());
    }

    /** Appends the characters from {@code start} up to {@code end} as UTF-8. */
    public WireBuffer putUtf8(CharSequence text, int start, int end) {
        int at = claim(3 * (end - start));
        byte[] out = bytes;
        int i = start;
        // Nearly all text is a short ASCII string, and this loop is small enough to be inlined where it is used.
        if (text instanceof String string) {
            while (i < end && string.charAt(i) < 0x80) {
                out[at++] = (byte) string.charAt(i++);
            }
        }
        length = i == end ? at : putAny(text, i, end, at);
        return this;
    }

    private int putAny(CharSequence text, int start, int end, int offset) {
        byte[] out = bytes;
        int at = offset;
        int i = start;
        while (i < end) {
            char c = text.charAt(i++);
            if (c < 0x80) {
                out[at++] = (byte) c;
            } else if (c < 0x800) {
                out[at++] = (byte) (0xC0 | c >> 6);
                out[at++] = (byte) (0x80 | (c & 0x3F));
            } else if (!Character.isSurrogate(c)) {
                out[at++] = (byte) (0xE0 | c >> 12);
                out[at++] = (byte) (0x80 | (c >> 6 & 0x3F));
                out[at++] = (byte) (0x80 | (c & 0x3F));
            } else if (i < end && Character.isSurrogatePair(c, text.charAt(i))) {
                int point = Character.toCodePoint(c, text.charAt(i++));
                out[at++] = (byte) (0xF0 | point >> 18);
                out[at++] = (byte) (0x80 | (point >> 12 & 0x3F));
                out[at++] = (byte) (0x80 | (point >> 6 & 0x3F));
                out[at++] = (byte) (0x80 | (point & 0x3F));
            } else {
                out[at++] = '?';
            }
        }
        return at;
    }

    public byte[] toByteArray() {
        return Arrays.copyOf(bytes, length);
    }
}
