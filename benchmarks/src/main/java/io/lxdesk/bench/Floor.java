package io.lxdesk.bench;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;

/** A bare socket that exchanges ready-made frames, one at a time, and spins while it waits. */
final class Floor implements Contender {
    private final SocketChannel socket;
    private final ByteBuffer request = ByteBuffer.allocateDirect(1024);
    private final ByteBuffer reply = ByteBuffer.allocateDirect(1024);
    private Runnable waiting = () -> {};

    Floor(URI url) throws IOException {
        socket = SocketChannel.open(new InetSocketAddress(url.getHost(), url.getPort()));
        socket.setOption(StandardSocketOptions.TCP_NODELAY, true);
        socket.write(US_ASCII.encode("GET / HTTP/1.1\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n"));
        Frames.readHead(socket);
        socket.configureBlocking(false);
        byte[] text = Peer.encode(1_000_000).getBytes(US_ASCII);
        Frames.putHeader(request, Frames.TEXT, text.length, true);
        request.put(text).flip();
    }

    @Override
    public void send(Runnable acknowledged) {
        waiting = acknowledged;
        try {
            socket.write(request.rewind());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public boolean isPolled() {
        return true;
    }

    @Override
    public void poll() {
        try {
            if (socket.read(reply) > 0 && reply.position() >= 4 && reply.position() == 4 + reply.getShort(2)) {
                reply.clear();
                waiting.run();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
