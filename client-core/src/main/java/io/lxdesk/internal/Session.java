package io.lxdesk.internal;

import static java.util.Objects.requireNonNull;

import io.lxdesk.Credentials;
import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import io.lxdesk.Outcome;
import io.lxdesk.ReplyHandler;
import io.lxdesk.SendResult;
import io.lxdesk.spi.Dialect;
import io.lxdesk.spi.WireBuffer;
import io.netty.channel.Channel;
import java.net.InetSocketAddress;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One attempt at a connection and, if it succeeds, the life of that socket: dial, handshake, login, market rules, then
 * heartbeats. However many things go wrong with it, it ends once. Only its I/O thread uses it.
 */
final class Session implements Wire.Listener {
    /** Under lowest-latency routing, an idle connection is measured this often so that it can win traffic back. */
    private static final long PROBE_NS = TimeUnit.SECONDS.toNanos(1);

    private enum Phase {
        DIALLING,
        SETTING_UP,
        READY,
        ENDED
    }

    private final Parts parts;
    private final Connection connection;
    private final Dialer dialer;
    private final IoLoop loop;
    private final Dialect.Decoder decoder;
    private final long timeoutNs;
    private final long heartbeatNs;
    private Phase phase = Phase.DIALLING;
    private @Nullable Dialing dialing;
private @Nullable Wire wire;
    private String id = "";

    /** When the dialling began, and later when the last ping went. */
    private long sinceNs;

    private boolean awaitingPong;

    Session(Parts parts, Connection connection, Dialer dialer, IoLoop loop) {
        this.parts = parts;
        this.connection = connection;
        this.dialer = dialer;
        this.loop = loop;
        this.decoder = parts.dialect.newDecoder();
        this.timeoutNs = parts.settings.connectTimeout.toNanos();
        this.heartbeatNs = parts.settings.heartbeatInterval.toNanos();
        this.sinceNs = parts.nowNs();
    }

    void start() {
    dialing = dialer.dial(loop, this, (opened, failure) -> step(failure, () -> {
        wire = opened;
        phase = Phase.SETTING_UP;
        logIn();
    }));
}

    /** Goes on to the next step of connecting, unless the last one failed or the session has ended. */
    private void step(@Nullable Throwable failure, Runnable next) {
        try {
            if (failure != null) {
                end(Wire.classify(failure, ErrorCode.CONNECTION_FAILED));
            } else if (phase != Phase.ENDED) {
                next.run();
            }
        } catch (Throwable e) {
            end(Wire.classify(e, ErrorCode.CONNECTION_FAILED));
        }
    }

    private void logIn() {
        Credentials credentials = parts.settings.credentials;
        if (credentials == null) {
            loadMarkets();
            return;
        }
        request(out -> parts.dialect.encodeLogin(credentials, parts.settings.wallClock.millis(), out), reply -> {
            if (reply.outcome() == Outcome.ACCEPTED) {
                id = parts.dialect.decodeLogin(reply.payload());
            } else if (reply.errorCode() == ErrorCode.METHOD_NOT_FOUND) {
                report(ErrorCode.METHOD_NOT_FOUND, "the venue has no login, so this connection goes on without one");
            } else {
                end(new LxException(requireNonNull(reply.errorCode()), "login failed: " + reply.message()));
                return;
            }
            loadMarkets();
        });
    }

    private void loadMarkets() {
        request(parts.dialect::encodeGetMarkets, reply -> {
            String loss = "the venue did not list its markets, so tick and lot sizes are left to it: ";
            if (reply.outcome() != Outcome.ACCEPTED) {
                report(requireNonNull(reply.errorCode()), loss + reply.message());
            } else {
                try {
                    parts.gatekeeper.marketRules.update(parts.dialect.decodeMarkets(reply.payload()));
                } catch (IllegalArgumentException e) {
                    report(ErrorCode.PROTOCOL_ERROR, loss + e.getMessage());
                }
            }
            phase = Phase.READY;
            sinceNs = parts.nowNs();
            connection.onReady(id);
        });
    }

    private void request(Consumer<WireBuffer> encoder, ReplyHandler next) {
        WireBuffer request = new WireBuffer(256);
        encoder.accept(request);
        Call call = parts.calls.begin(Operation.SETUP, true, "", reply -> step(null, () -> next.onReply(reply)));
        if (call == null) {
            throw SendResult.BACK_PRESSURED.toException();
        }
        try {
            parts.dialect.seal(call.id, call.wire.put(request.array(), 0, request.length()));
        } catch (Throwable e) {
            parts.calls.abandon(call);
            throw e;
        }
        call.timeoutNs = timeoutNs;
        call.startNs = parts.nowNs();
        connection.inFlight.send(call, requireNonNull(wire));
    }

    /** The wire, if requests may be written to it. */
    @Nullable
    Wire readyWire() {
        return phase == Phase.READY && wire != null && wire.isOpen() ? wire : null;
    }

    void tick(long nowNs, boolean probe) {
        long elapsedNs = nowNs - sinceNs;
        if (phase == Phase.DIALLING && elapsedNs >= timeoutNs) {
            end(new LxException(ErrorCode.CONNECTION_TIMEOUT, "no connection within " + timeoutNs / 1_000_000 + " ms"));
        } else if (phase == Phase.READY && awaitingPong) {
            if (elapsedNs >= timeoutNs) {
                end(new LxException(
                        ErrorCode.CONNECTION_TIMEOUT,
                        "no answer to a heartbeat within " + timeoutNs / 1_000_000 + " ms"));
            }
        } else if (phase == Phase.READY && (elapsedNs >= heartbeatNs || (probe && elapsedNs >= PROBE_NS))) {
            sinceNs = nowNs;
            awaitingPong = requireNonNull(wire).ping();
        }
    }

    void end(LxException why) {
        if (phase != Phase.ENDED) {
            phase = Phase.ENDED;
            if (dialing != null) {
    dialing.close();
}
            connection.onEnded(why);
        }
    }

    @Override
    public void onMessage(byte[] bytes, int offset, int length) {
        if (phase != Phase.ENDED && !connection.inFlight.receive(decoder, bytes, offset, length)) {
            report(ErrorCode.PROTOCOL_ERROR, "a message of " + length + " bytes is not valid " + parts.dialect.name());
        }
    }

    @Override
    public void onPong() {
        if (awaitingPong && phase == Phase.READY) {
            awaitingPong = false;
            connection.sampleLatency(parts.nowNs() - sinceNs);
        }
    }

    @Override
    public void onWritability(boolean writable) {
        if (phase != Phase.ENDED) {
            connection.onWritability(writable);
        }
    }

    @Override
    public void onClosed(LxException why) {
        end(why);
    }

    private void report(ErrorCode code, String message) {
        parts.listeners.error(new LxException(code, dialer.shownEndpoint() + ": " + message));
    }
}
