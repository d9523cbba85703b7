package io.lxdesk.ws.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import io.lxdesk.spi.Framer;
import io.lxdesk.spi.WireBuffer;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.concurrent.ThreadLocalRandom;

/**
 * The client's side of RFC 6455 framing, over arrays. It leaves checking UTF-8 to the dialect's decoder. Tests compare
 * it with Netty's codec.
 */
final class WebSocketFramer implements Framer {
    private static final int CONTINUATION = 0x0;
    private static final int TEXT = 0x1;
    private static final int BINARY = 0x2;
    private static final int CLOSE = 0x8;
    private static final int PING = 0x9;
    private static final int PONG = 0xA;
    private static final int FINAL = 0x80;
    private static final int RESERVED = 0x70;
    private static final int MASKED = 0x80;
    private static final int MAX_SHORT_LENGTH = 125;
    private static final int LENGTH_16 = 126;
    private static final int LENGTH_64 = 127;
    private static final int NORMAL_CLOSURE = 1000;
    private static final int PROTOCOL_ERROR = 1002;
    private static final int NO_STATUS = 1005;
    private static final int TOO_BIG = 1009;
    private static final byte[] EMPTY = new byte[0];
    private static final VarHandle SHORTS = MethodHandles.byteArrayViewVarHandle(short[].class, ByteOrder.BIG_ENDIAN);
    private static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle LENGTHS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private final int maxMessageSize;
    private final WireBuffer fragments = new WireBuffer(0);
    private boolean fragmented;

    WebSocketFramer(int maxMessageSize) {
        this.maxMessageSize = maxMessageSize;
    }

    @Override
    public void writeMessage(byte[] message, int length, WireBuffer out) {
        write(TEXT, message, 0, length, out);
    }

    @Override
    public boolean writePing(WireBuffer out) {
        write(PING, EMPTY, 0, 0, out);
        return true;
    }

    @Override
    public void writeClose(WireBuffer out) {
        writeClose(NORMAL_CLOSURE, out);
    }

    private static void writeClose(int status, WireBuffer out) {
        write(CLOSE, new byte[] {(byte) (status >> 8), (byte) status}, 0, 2, out);
    }

    private static int headerSize(long length) {
        return length <= MAX_SHORT_LENGTH ? 2 : length <= 0xFFFF ? 4 : 10;
    }

    private static void write(int opcode, byte[] payload, int offset, int length, WireBuffer out) {
        int header = headerSize(length);
        int at = out.claim(header + Integer.BYTES + length);
        byte[] frame = out.array();
        frame[at] = (byte) (FINAL | opcode);
        if (header == 2) {
            frame[at + 1] = (byte) (MASKED | length);
        } else if (header == 4) {
            frame[at + 1] = (byte) (MASKED | LENGTH_16);
            SHORTS.set(frame, at + 2, (short) length);
        } else {
            frame[at + 1] = (byte) (MASKED | LENGTH_64);
            LENGTHS.set(frame, at + 2, (long) length);
        }
        // Masks protect proxies from hostile scripts that choose the payload. None runs here, so a fast source will do.
        int mask = ThreadLocalRandom.current().nextInt();
        INTS.set(frame, at + header, mask);
        int body = at + header + Integer.BYTES;
        long wideMask = (long) mask << 32 | Integer.toUnsignedLong(mask);
        int i = 0;
        while (i <= length - Long.BYTES) {
            WORDS.set(frame, body + i, (long) WORDS.get(payload, offset + i) ^ wideMask);
            i += Long.BYTES;
        }
        while (i < length) {
            frame[body + i] = (byte) (payload[offset + i] ^ (mask >>> (8 * (i & 3))));
            i++;
        }
    }

    @Override
    public int read(byte[] in, int offset, int limit, Sink sink, WireBuffer out) {
        int at = offset;
        while (limit - at >= 2) {
            int first = in[at] & 0xFF;
            if ((first & RESERVED) != 0 || (in[at + 1] & MASKED) != 0) {
                throw violation(PROTOCOL_ERROR, "a frame that is masked or has reserved bits set", out);
            }
            int code = in[at + 1];
            int header = code == LENGTH_16 ? 4 : code == LENGTH_64 ? 10 : 2;
            if (limit - at < header) {
                break;
            }
            long length = switch (code) {
                case LENGTH_16 -> Short.toUnsignedInt((short) SHORTS.get(in, at + 2));
                case LENGTH_64 -> (long) LENGTHS.get(in, at + 2);
                default -> code;
            };
            if (length < 0 || header != headerSize(length)) {
                throw violation(PROTOCOL_ERROR, "a frame whose length is negative or not in its shortest form", out);
            }
            // Before the payload is waited for, so that a false length cannot make the buffer grow.
            check(first, length, out);
            if (limit - at - header < length) {
                break;
            }
            deliver(first, in, at + header, (int) length, sink, out);
            at += header + (int) length;
        }
        return at;
    }

    private void check(int first, long length, WireBuffer out) {
        int opcode = first & 0xF;
        boolean valid = switch (opcode) {
            case CLOSE -> (first & FINAL) != 0 && length <= MAX_SHORT_LENGTH && length != 1;
            case PING, PONG -> (first & FINAL) != 0 && length <= MAX_SHORT_LENGTH;
            case TEXT, BINARY -> !fragmented;
            case CONTINUATION -> fragmented;
            default -> false;
        };
        if (!valid) {
            throw violation(
                    PROTOCOL_ERROR, "a frame with opcode " + opcode + " that is malformed or out of place", out);
        }
        if (opcode < CLOSE && length > maxMessageSize - fragments.length()) {
            throw violation(TOO_BIG, "a message above maxMessageSize, " + maxMessageSize + " bytes", out);
        }
    }

    private void deliver(int first, byte[] in, int offset, int length, Sink sink, WireBuffer out) {
        int opcode = first & 0xF;
        boolean last = (first & FINAL) != 0;
        if (opcode == PING) {
            write(PONG, in, offset, length, out);
        } else if (opcode == PONG) {
            sink.onPong();
        } else if (opcode == CLOSE) {
            throw closed(in, offset, length, out);
        } else if (last && !fragmented) {
            sink.onMessage(in, offset, length);
        } else {
            fragments.put(in, offset, length);
            fragmented = !last;
            if (last) {
                sink.onMessage(fragments.array(), 0, fragments.length());
                fragments.truncate(0);
            }
        }
    }

    private static LxException closed(byte[] in, int offset, int length, WireBuffer out) {
        int status = length == 0 ? NO_STATUS : Short.toUnsignedInt((short) SHORTS.get(in, offset));
        // The reason ends up in logs, where a line break could pass for another entry.
        String reason =
                length > 2 ? ": " + new String(in, offset + 2, length - 2, UTF_8).replaceAll("\\p{Cc}", " ") : "";
        if (length > 0 && !maySend(status)) {
            return violation(PROTOCOL_ERROR, "a close frame with the reserved status " + status + reason, out);
        }
        writeClose(length == 0 ? NORMAL_CLOSURE : status, out);
        return new LxException(
                ErrorCode.CONNECTION_LOST, "the venue closed the WebSocket with status " + status + reason);
    }

    /** The registered statuses, less those that are only for local reports, and the ranges left to applications. */
    private static boolean maySend(int status) {
        return (status >= 1000 && status <= 1003)
                || (status >= 1007 && status <= 1014)
                || (status >= 3000 && status <= 4999);
    }

    private static LxException violation(int status, String what, WireBuffer out) {
        writeClose(status, out);
        return new LxException(ErrorCode.PROTOCOL_ERROR, "the venue sent " + what);
    }
}
