package io.lxdesk.internal;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.handler.proxy.ProxyHandler;
import io.netty.util.concurrent.Future;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Asks a proxy to connect one socket to the venue, and then leaves the pipeline. What TLS and the transport write in
 * the meantime is held back. Only the socket's I/O thread uses it.
 */
final class Tunnel {
    /** Netty gives the proxy's answer only in its message. This leaves out any free text that the proxy added. */
    private static final Pattern ANSWER = Pattern.compile(", (status|authStatus|unexpected authMethod): (\\w+)");

    /** The status that Netty gives to an answer that it cannot parse. */
    private static final String NOT_HTTP = "999";

    private final CompletableFuture<Channel> result = new CompletableFuture<>();
    private final Parts parts;
    private final Proxy proxy;
    private final Channel channel;
    private final ProxyHandler handler;
    private final long startNs;

    /** The pipeline must still be empty. */
    Tunnel(Parts parts, Proxy proxy, Channel channel, InetSocketAddress address, long startNs) {
        this.parts = parts;
        this.proxy = proxy;
        this.channel = channel;
        this.handler = proxy.newHandler(address);
        this.startNs = startNs;
        handler.setConnectTimeoutMillis(0);
        channel.pipeline().addLast(handler);
    }

    CompletableFuture<Channel> connect(InetSocketAddress venue) {
        Future<?> timer = channel.eventLoop()
                .scheduleWithFixedDelay(this::checkDeadline, IoLoop.TICK_MS, IoLoop.TICK_MS, TimeUnit.MILLISECONDS);
        result.whenComplete((up, failure) -> timer.cancel(false));
        channel.closeFuture().addListener(closed -> timer.cancel(false));
        handler.connectFuture().addListener(answered -> {
            if (answered.isSuccess()) {
                leave();
                result.complete(channel);
            } else {
                explain(answered.cause());
            }
        });
        channel.connect(venue).addListener(connected -> {
            if (!connected.isSuccess()) {
                String why = Wire.classify(connected.cause(), ErrorCode.CONNECTION_FAILED)
                        .getMessage();
                fail(ErrorCode.CONNECTION_FAILED, "cannot be reached: " + why);
            }
        });
        return result;
    }

    /** A little ahead of the session's deadline, whose error could not say that the proxy is the silent one. */
    private void checkDeadline() {
        long timeoutNs = parts.settings.connectTimeout.toNanos() / 10 * 9;
        if (parts.nowNs() - startNs >= timeoutNs) {
            fail(ErrorCode.CONNECTION_TIMEOUT, "opened no tunnel within " + timeoutNs / 1_000_000 + " ms");
        }
    }

    /** The handler's codecs stand in front of it, and HTTP's stays there when its work is done. */
    private void leave() {
        for (ChannelHandler each : List.copyOf(channel.pipeline().toMap().values())) {
            channel.pipeline().remove(each);
            if (each == handler) {
                return;
            }
        }
    }

    private void explain(Throwable failure) {
        String message = String.valueOf(failure.getMessage());
        Matcher answer = ANSWER.matcher(message);
        if (!answer.find()) {
            fail(
                    ErrorCode.CONNECTION_FAILED,
                    message.endsWith("disconnected") ? "closed the socket with no answer" : "failed: " + message);
        } else if (answer.group(2).equals("407") || !answer.group(1).equals("status")) {
            fail(
                    ErrorCode.AUTHENTICATION_FAILED,
                    (proxy.hasLogin() ? "refused the user and password" : "wants a user and password") + " (status "
                            + answer.group(2) + ")");
        } else if (answer.group(2).equals(NOT_HTTP)) {
            fail(ErrorCode.CONNECTION_FAILED, "did not answer in HTTP");
        } else {
            fail(ErrorCode.CONNECTION_FAILED, "refused the tunnel (status " + answer.group(2) + ")");
        }
    }

    private void fail(ErrorCode code, String what) {
        result.completeExceptionally(new LxException(code, "proxy " + proxy + " " + what));
    }
}
