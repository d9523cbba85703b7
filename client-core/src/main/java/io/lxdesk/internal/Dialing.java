package io.lxdesk.internal;

import org.jspecify.annotations.Nullable;
import java.net.InetSocketAddress;
import java.util.function.BiConsumer;
import io.netty.channel.Channel;

/** Opens one socket, from the look-up to the end of the handshake, and closes it. Only its I/O thread uses it. */
final class Dialing {
    private final Parts parts;
    private final Dialer dialer;
    private final IoLoop loop;
    private final Wire.Listener listener;
    private final BiConsumer<@Nullable Wire, @Nullable Throwable> done;
    private @Nullable Wire wire;
    private boolean closed;

    Dialing(Parts parts, Dialer dialer, IoLoop loop, Wire.Listener listener, BiConsumer<@Nullable Wire, @Nullable Throwable> done) {
        this.parts = parts;
        this.dialer = dialer;
        this.loop = loop;
        this.listener = listener;
        this.done = done;
    }

    void start() {
        dialer.resolve().whenComplete((address, failure) -> loop.tryExecute(() -> step(failure, () -> dial(address))));
    }

    void close() {
        closed = true;
        if (wire != null) {
            wire.close();
        }
    }

    private void dial(InetSocketAddress address) {
        Channel channel = Sockets.newChannel();
        loop.events.register(channel).addListener(registered -> step(registered.cause(), () -> {
            Wire opened = new Wire(channel, loop, listener, parts.settings, parts.meters);
            wire = opened;
            dialer.prepare(channel).whenComplete((framer, failure) -> step(failure, () -> {
                opened.start(framer);
                done.accept(opened, null);
            }));
            channel.pipeline().addLast(opened);
            channel.connect(address).addListener(connected -> step(connected.cause(), () -> {}));
        }));
    }

    /** Goes on to the next step, unless the last one failed or the socket is no longer wanted. */
    private void step(@Nullable Throwable failure, Runnable next) {
        try {
            if (failure != null) {
                done.accept(null, failure);
            } else if (!closed) {
                next.run();
            }
        } catch (Throwable e) {
            done.accept(null, e);
        }
    }
}
