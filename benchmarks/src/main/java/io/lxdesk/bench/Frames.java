package io.lxdesk.bench;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;

/** The little of RFC 6455 that the responder and the floor need. */
final class Frames {
    static final int TEXT = 1;
    static final int CLOSE = 8;
    static final int PING = 9;
    static final int PONG = 10;
    static final int LENGTH_16 = 126;

    private Frames() {}

    /** A mask, if there is one, is all zeros. */
    static void putHeader(ByteBuffer out, int opcode, int length, boolean masked) {
        out.put((byte) (0x80 | opcode)).put((byte) (Math.min(length, LENGTH_16) | (masked ? 0x80 : 0)));
        if (length >= LENGTH_16) {
            out.putShort((short) length);
        }
        if (masked) {
            out.putInt(0);
        }
    }

    /** Reads an HTTP request or response that has no body and that nothing follows. */
    static String readHead(SocketChannel socket) throws IOException {
        ByteBuffer head = ByteBuffer.allocate(4096);
        String text = "";
        while (!text.endsWith("\r\n\r\n")) {
            if (socket.read(head) <= 0) {
                throw new EOFException("the handshake was cut short");
            }
            text = new String(head.array(), 0, head.position(), US_ASCII);
        }
        return text;
    }
}
