package io.lxdesk.threshold.internal.net;

import io.lxdesk.threshold.Cluster;
import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.ServerChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.ssl.SslHandler;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.ServerSocketChannel;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The one thread that a node's or a client's links run on. Any thread may call it. */
public final class Network implements AutoCloseable {
    private static final int CONNECT_TIMEOUT_MS = 10_000;
    private static final int MAX_STRANGERS = 128;

    private final EventLoopGroup loop;
    private final Tls tls;
    private final Set<Link> links = ConcurrentHashMap.newKeySet();

    /** Callers who have not yet shown who they are, oldest first. The network's thread uses it. */
    private final Deque<Link> strangers = new ArrayDeque<>();

    private volatile @Nullable Channel listener;
    private boolean closed;

    public Network(String threadName, @Nullable IdentityKey identity) {
        this.tls = new Tls(identity);
        this.loop = new MultiThreadIoEventLoopGroup(1, Threads.named(threadName), NioIoHandler.newFactory());
    }

    /** Fails with an {@link IOException} that says why. A host's name is looked up on the calling thread. */
    public CompletableFuture<Link> dial(Cluster.Node node) {
        CompletableFuture<Link> result = new CompletableFuture<>();
        InetSocketAddress address = new InetSocketAddress(node.host(), node.port());
        if (address.isUnresolved()) {
            return CompletableFuture.failedFuture(new IOException("unknown host " + node.host()));
        }
        // Under the lock, so that the thread cannot stop between this check and the tasks that dialling gives it.
        synchronized (this) {
            if (closed) {
                return CompletableFuture.failedFuture(new IOException("the client is closed"));
            }
            connect(node, address, result);
        }
        return result;
    }

    private void connect(Cluster.Node node, InetSocketAddress address, CompletableFuture<Link> result) {
        Consumer<Throwable> fail = cause -> result.completeExceptionally(new IOException(Link.describe(cause)));
        new Bootstrap()
                .group(loop)
                .channel(NioSocketChannel.class)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_TIMEOUT_MS)
                .option(ChannelOption.SO_KEEPALIVE, true)
                .handler(initializer(channel -> {
                    SslHandler handler = new SslHandler(tls.dialling(node.identity()));
                    Link link = open(channel, handler);
                    handler.handshakeFuture().addListener(done -> {
                        if (done.isSuccess()) {
                            link.trust();
                            result.complete(link);
                        } else if (!(done.cause() instanceof ClosedChannelException)) {
                            fail.accept(done.cause());
                        }
                    });
                }))
                .connect(address)
                .addListener((io.netty.channel.ChannelFutureListener) connected -> {
                    if (connected.isSuccess()) {
                        connected
                                .channel()
                                .closeFuture()
                                .addListener(ended -> fail.accept(new ClosedChannelException()));
                    } else {
                        fail.accept(connected.cause());
                    }
                });
    }

    /** Takes a bound socket over, and passes on each link with the identity that it proved, which may be empty. */
    public void listen(ServerSocketChannel bound, BiConsumer<Link, String> accepted) {
        ChannelFactory<ServerChannel> socket = () -> new NioServerSocketChannel(bound);
        listener = new ServerBootstrap()
                .group(loop)
                .channelFactory(socket)
                .childOption(ChannelOption.SO_KEEPALIVE, true)
                .childHandler(initializer(channel -> {
                    SslHandler handler = new SslHandler(tls.listening());
                    Link link = open(channel, handler);
                    admit(link);
                    handler.handshakeFuture().addListener(done -> {
                        if (done.isSuccess()) {
                            accepted.accept(link, Tls.peerOf(handler.engine()));
                        }
                    });
                }))
                .register()
                .syncUninterruptibly()
                .channel();
    }

    /** The oldest stranger makes way, so idle ones cannot keep a real caller out. */
    private void admit(Link link) {
        strangers.removeIf(other -> other.isTrusted() || other.closed.isDone());
        if (strangers.size() == MAX_STRANGERS) {
            strangers.remove().close("it did not log in");
        }
        strangers.add(link);
    }

    private Link open(Channel channel, SslHandler handler) {
        channel.config().setOption(ChannelOption.TCP_NODELAY, true);
        channel.pipeline().addLast(handler);
        Link link = new Link(channel);
        links.add(link);
        link.closed.thenRun(() -> links.remove(link));
        return link;
    }

    private static ChannelInitializer<Channel> initializer(Consumer<Channel> setUp) {
        return new ChannelInitializer<>() {
            @Override
            protected void initChannel(Channel channel) {
                setUp.accept(channel);
            }
        };
    }

    /** Closes every link, and waits for the thread to end. */
    @Override
    public void close() {
        synchronized (this) {
            closed = true;
        }
        Channel accepting = listener;
        // First, or a caller could be accepted by a thread that is already stopping.
        if (accepting != null && accepting.isOpen()) {
            accepting.close().awaitUninterruptibly(CONNECT_TIMEOUT_MS);
        }
        links.forEach(link -> link.close("the connection was closed"));
        loop.shutdownGracefully(0, 0, TimeUnit.SECONDS).awaitUninterruptibly(CONNECT_TIMEOUT_MS);
    }
}
