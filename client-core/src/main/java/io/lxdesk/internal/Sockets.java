package io.lxdesk.internal;

import io.netty.channel.Channel;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioSocketChannel;
import java.io.IOException;
import java.nio.ByteBuffer;

/** Picks the kind of socket: epoll where it is present, and NIO elsewhere. */
final class Sockets {
    private Sockets() {}

    static IoHandlerFactory handlers() {
        return Epoll.isAvailable() ? EpollIoHandler.newFactory() : NioIoHandler.newFactory();
    }

    static String name() {
    return Epoll.isAvailable() ? "epoll" : "nio";
}

static Channel newChannel() {
        return Epoll.isAvailable() ? new EpollSocketChannel() : new NioSocket();
    }

    /**
     * Writes a direct buffer straight to the socket, and returns how much it took. Netty's own write queue allocates
     * an entry for each write on any thread that Netty did not start, such as a strategy's.
     */
    static int write(Channel channel, ByteBuffer bytes) throws IOException {
        return channel instanceof NioSocket nio
                ? nio.writeNow(bytes)
                : ((EpollSocketChannel) channel).fd().write(bytes, bytes.position(), bytes.limit());
    }

    /** Reads into the start of a direct buffer without waiting, and returns how much came, or -1 at the end. */
    static int read(Channel channel, ByteBuffer into) throws IOException {
        return channel instanceof NioSocket nio
                ? nio.readNow(into)
                : ((EpollSocketChannel) channel).fd().read(into, 0, into.limit());
    }

    private static final class NioSocket extends NioSocketChannel {
        int readNow(ByteBuffer into) throws IOException {
            return javaChannel().read(into);
        }

        int writeNow(ByteBuffer bytes) throws IOException {
            return javaChannel().write(bytes);
        }
    }
}
