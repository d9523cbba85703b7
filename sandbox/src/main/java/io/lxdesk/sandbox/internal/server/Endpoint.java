package io.lxdesk.sandbox.internal.server;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.ServerChannel;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.channels.ServerSocketChannel;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One loopback port and the sockets that came through it. Venue thread only. */
@SuppressWarnings("FutureReturnValueIgnored") // Registering or closing a channel on its own thread is immediate.
final class Endpoint {
    static final String HOST = "127.0.0.1";

    private static final int BACKLOG = 1024;
    private static final WriteBufferWaterMark SEND_QUEUE_BYTES = new WriteBufferWaterMark(2 << 20, 4 << 20);

    private final EventLoop loop;
    private final Consumer<Channel> acceptor;
    private final Set<Channel> sockets = new LinkedHashSet<>();
    private int port;
    private @Nullable Channel listener;

    Endpoint(EventLoop loop, int port, Consumer<Channel> acceptor) {
        this.loop = loop;
        this.port = port;
        this.acceptor = acceptor;
    }

    int port() {
        return port;
    }

    Set<Channel> sockets() {
        return sockets;
    }

    /** Listens on the port it had before, if any. Does nothing if it is listening. */
    void start() {
        if (listener != null) {
            return;
        }
        ServerChannel channel = new NioServerSocketChannel(bind());
        ChannelFactory<ServerChannel> bound = () -> channel;
        new ServerBootstrap()
                .group(loop)
                .channelFactory(bound)
                .option(ChannelOption.AUTO_READ, false)
                .childOption(ChannelOption.TCP_NODELAY, true)
                .childOption(ChannelOption.WRITE_BUFFER_WATER_MARK, SEND_QUEUE_BYTES)
                .childHandler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel socket) {
                        sockets.add(socket);
                        socket.closeFuture().addListener(closed -> sockets.remove(socket));
                        acceptor.accept(socket);
                    }
                })
                .register();
        // Netty installs its acceptor in a task of its own, and a socket accepted before that would be lost.
        loop.execute(() -> channel.config().setAutoRead(true));
        listener = channel;
    }

    void stop() {
        if (listener != null) {
            listener.close();
            listener = null;
        }
        dropConnections();
    }

    void dropConnections() {
        List.copyOf(sockets).forEach(Channel::close);
    }

    /** Netty binds in a later task, which this thread could not wait for. */
    @SuppressWarnings("AddressSelection") // The host is a literal address.
    private ServerSocketChannel bind() {
        try {
            ServerSocketChannel socket = ServerSocketChannel.open(StandardProtocolFamily.INET);
            try {
                socket.setOption(StandardSocketOptions.SO_REUSEADDR, true);
                socket.bind(new InetSocketAddress(HOST, port), BACKLOG);
            } catch (IOException e) {
                socket.close();
                throw e;
            }
            port = socket.socket().getLocalPort();
            return socket;
        } catch (IOException e) {
            throw new UncheckedIOException("cannot listen on " + HOST + ":" + port + ": " + e.getMessage(), e);
        }
    }
}
