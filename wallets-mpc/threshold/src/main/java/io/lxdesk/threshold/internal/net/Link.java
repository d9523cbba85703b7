package io.lxdesk.threshold.internal.net;

import io.lxdesk.threshold.internal.codec.In;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.nio.channels.ClosedChannelException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** Frames over one TLS connection. Any thread may send or close; frames are heard on the network's thread. */
public final class Link {
    private static final int MAX_FRAME = 8 << 20;

    /** Until a caller has shown who it is, it can make us hold only this much. */
    private static final int MAX_STRANGERS_FRAME = 1024;

    private static final long MAX_UNSENT = 128 << 20;

    /** Completes, with the reason, when the connection has ended. */
    public final CompletableFuture<String> closed = new CompletableFuture<>();

    private final Channel channel;
    private final AtomicLong unsent = new AtomicLong();
    private volatile Consumer<Frame> listener = frame -> {};
    private volatile int maxFrame = MAX_STRANGERS_FRAME;
    private volatile String reason = "the connection was closed";

    Link(Channel channel) {
        this.channel = channel;
        channel.pipeline().addLast(new Decoder());
        channel.closeFuture().addListener(done -> closed.complete(reason));
    }

    /** An exception from the listener closes the link. */
    public void onFrame(Consumer<Frame> value) {
        listener = value;
    }

    /** The other side is known, and may send whole messages. */
    public void trust() {
        maxFrame = MAX_FRAME;
    }

    public boolean isTrusted() {
        return maxFrame == MAX_FRAME;
    }

    /** A frame that cannot be sent closes the link. */
    public void send(Frame frame) {
        ByteBuf bytes = Unpooled.wrappedBuffer(frame.header(), frame.body());
        int size = bytes.readableBytes();
        if (unsent.addAndGet(size) > MAX_UNSENT) {
            close("it is not reading");
        } else if (!closed.isDone()) {
            channel.writeAndFlush(bytes).addListener(written -> {
                unsent.addAndGet(-size);
                if (!written.isSuccess()) {
                    channel.close();
                }
            });
        }
    }

    public void close(String why) {
        // There is none once the channel has ended, which another thread may see to at any moment.
        ChannelHandlerContext first = channel.pipeline().firstContext();
        if (first != null && !closed.isDone()) {
            reason = why;
            // From the head of the pipeline, since TLS would wait to say goodbye to a peer that is not reading.
            first.close();
        }
    }

    static String describe(Throwable failure) {
        Throwable root = failure;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        return root instanceof ClosedChannelException
                ? "the connection was closed"
                : Objects.requireNonNullElse(root.getMessage(), root.getClass().getSimpleName());
    }

    private final class Decoder extends ByteToMessageDecoder {
        @Override
        protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
            if (closed.isDone()) {
                in.skipBytes(in.readableBytes());
            }
            if (in.readableBytes() < Integer.BYTES) {
                return;
            }
            int length = in.getInt(in.readerIndex());
            if (length < 0 || length > maxFrame) {
                throw new IllegalArgumentException("it sent a frame that is too long");
            }
            if (in.readableBytes() - Integer.BYTES >= length) {
                byte[] bytes = new byte[length];
                in.skipBytes(Integer.BYTES).readBytes(bytes);
                listener.accept(In.read(bytes, Frame::read));
                Arrays.fill(bytes, (byte) 0);
            }
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            close(describe(cause));
        }
    }
}
