package io.lxdesk.sandbox.internal.server;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpServerCodec;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Listens on loopback and owns the sockets. Any thread may call; the script and traffic are for the venue thread. */
@SuppressWarnings("FutureReturnValueIgnored") // Closing a channel on its own thread is immediate.
public final class Server {
    private static final String HOST = "127.0.0.1";
    private static final int MAX_SOCKETS = 1024;
    private static final int MAX_HTTP_BODY_BYTES = 8 * 1024;
    private static final WriteBufferWaterMark SEND_QUEUE_BYTES = new WriteBufferWaterMark(2 << 20, 4 << 20);

    private final VenueThread thread = new VenueThread();
    private final FaultScript script = new FaultScript();
    private final Traffic traffic = new Traffic();
    private final Set<Channel> sockets = new HashSet<>();
    private final Dialect dialect;
    private final Channel listener;
    private final URI url;

    /** Returns once the port is bound. */
    public Server(int port, Dialect dialect) {
        this.dialect = dialect;
        ChannelFuture bound = new ServerBootstrap()
                .group(thread.loop())
                .channel(NioServerSocketChannel.class)
                .option(ChannelOption.SO_REUSEADDR, true)
                .childOption(ChannelOption.TCP_NODELAY, true)
                .childOption(ChannelOption.WRITE_BUFFER_WATER_MARK, SEND_QUEUE_BYTES)
                .childHandler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel socket) {
                        accept(socket);
                    }
                })
                .bind(HOST, port)
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            thread.stop();
            IOException cause = bound.cause() instanceof IOException io ? io : new IOException(bound.cause());
            throw new UncheckedIOException("cannot listen on " + HOST + ":" + port + ": " + cause.getMessage(), cause);
        }
        listener = bound.channel();
        int boundPort = ((InetSocketAddress) listener.localAddress()).getPort();
        url = URI.create("ws://" + HOST + ":" + boundPort + dialect.path());
    }

    public URI url() {
        return url;
    }

    public VenueThread thread() {
        return thread;
    }

    public FaultScript script() {
        return script;
    }

    public Traffic traffic() {
        return traffic;
    }

    public void dropConnections() {
        thread.run(() -> List.copyOf(sockets).forEach(Channel::close));
    }

    public void close() {
        thread.run(() -> {
            if (listener.isOpen()) {
                listener.close();
            }
        });
        dropConnections();
        thread.stop();
    }

    private void accept(Channel socket) {
        if (sockets.size() == MAX_SOCKETS) {
            socket.close();
            return;
        }
        sockets.add(socket);
        socket.closeFuture().addListener(closed -> sockets.remove(socket));
        socket.pipeline()
                .addLast(
                        new HttpServerCodec(),
                        new HttpObjectAggregator(MAX_HTTP_BODY_BYTES),
                        new Upgrade(dialect, script, traffic));
    }
}
