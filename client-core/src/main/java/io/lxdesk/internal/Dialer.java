package io.lxdesk.internal;

import java.util.function.BiConsumer;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import io.lxdesk.spi.Framer;
import io.lxdesk.spi.Transport;
import io.netty.channel.Channel;
import io.netty.channel.ChannelOption;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** Knows how to reach one endpoint: its address, its socket's options and its TLS. */
final class Dialer {
    private final Parts parts;
    private final URI endpoint;
    private final String host;
    private final int port;
    private final @Nullable SslContext tls;
    private final AtomicInteger lookups = new AtomicInteger();

    Dialer(Parts parts, URI endpoint) {
        Transport transport = parts.venue.transport();
        String scheme = Endpoints.scheme(endpoint);
        this.parts = parts;
        this.endpoint = endpoint;
        this.host = endpoint.getHost().replaceAll("^\\[|]$", "");
        this.port = endpoint.getPort() < 0 ? transport.defaultPort(scheme) : endpoint.getPort();
        this.tls = transport.isSecure(scheme) ? newTls() : null;
    }

    private static SslContext newTls() {
        try {
            return SslContextBuilder.forClient()
                    .protocols("TLSv1.3")
                    .endpointIdentificationAlgorithm("HTTPS")
                    .build();
        } catch (SSLException e) {
            throw Wire.classify(e, ErrorCode.TLS_ERROR);
        }
    }

    URI shownEndpoint() {
        return Endpoints.withoutQuery(endpoint);
    }

    /** Starts opening a socket. Called on the loop's thread, where {@code done} later gets the wire or the failure. */
Dialing dial(IoLoop loop, Wire.Listener listener, BiConsumer<@Nullable Wire, @Nullable Throwable> done) {
    Dialing dialing = new Dialing(parts, this, loop, listener, done);
    dialing.start();
    return dialing;
}

/** A name is looked up on a worker, since that blocks. Each look-up takes the name's next address. */
    CompletableFuture<InetSocketAddress> resolve() {
        InetAddress literal = NetUtil.createInetAddressFromIpAddressString(host);
        if (literal != null) {
            return CompletableFuture.completedFuture(new InetSocketAddress(literal, port));
        }
        return parts.workers.start(
                parts.workers.resolver,
                this::lookUp,
                parts.settings.connectTimeout,
                ErrorCode.CONNECTION_TIMEOUT,
                "address for " + host);
    }

    private CompletableFuture<InetSocketAddress> lookUp() {
        try {
            InetAddress[] addresses = InetAddress.getAllByName(host);
            InetAddress next = addresses[Math.floorMod(lookups.getAndIncrement(), addresses.length)];
            return CompletableFuture.completedFuture(new InetSocketAddress(next, port));
        } catch (UnknownHostException e) {
            throw new LxException(ErrorCode.CONNECTION_FAILED, "unknown host " + host, e);
        }
    }

    /** Sets up a registered channel and adds TLS and the transport's handshake. Called on its I/O thread. */
    CompletableFuture<Framer> prepare(Channel channel) {
        Settings settings = parts.settings;
        channel.config().setOption(ChannelOption.TCP_NODELAY, true);
        channel.config()
                .setConnectTimeoutMillis(0) // The session's deadline covers it.
                .setRecvByteBufAllocator(new ReusedReadBuffer(settings.readBufferSize))
                .setWriteBufferWaterMark(
                        new WriteBufferWaterMark(settings.writeBufferSize / 2, settings.writeBufferSize));
        if (tls != null) {
            SslHandler handler = tls.newHandler(channel.alloc(), host, port);
            handler.setHandshakeTimeoutMillis(0);
            channel.pipeline().addLast(handler);
        }
        return parts.venue.transport().open(channel, endpoint, settings.maxMessageSize);
    }
}
