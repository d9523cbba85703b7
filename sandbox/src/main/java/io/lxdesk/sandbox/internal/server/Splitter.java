package io.lxdesk.sandbox.internal.server;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.http.websocketx.ContinuationWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import java.nio.charset.StandardCharsets;

/** Sends a message as three fragments with pings between them, a few bytes to each TCP write. */
@SuppressWarnings("FutureReturnValueIgnored") // Netty closes the channel when a write fails.
final class Splitter extends ChannelOutboundHandlerAdapter {
    private static final int BYTES_PER_WRITE = 3;

    private Splitter() {}

    static void write(Channel channel, String message) {
        if (!channel.isActive()) {
            // A held request can outlive its socket, whose pipeline is then gone.
            return;
        }
        byte[] bytes = message.getBytes(StandardCharsets.UTF_8);
        int third = bytes.length / 3;
        // Beside the valve it comes after the frame encoder on the way out, so frame headers are cut too.
        Splitter splitter = new Splitter();
        channel.pipeline().addAfter(Valve.NAME, null, splitter);
        channel.write(new TextWebSocketFrame(false, 0, Unpooled.wrappedBuffer(bytes, 0, third)));
        channel.write(new PingWebSocketFrame());
        channel.write(new ContinuationWebSocketFrame(false, 0, Unpooled.wrappedBuffer(bytes, third, third)));
        channel.write(new PingWebSocketFrame());
        channel.write(new ContinuationWebSocketFrame(
                true, 0, Unpooled.wrappedBuffer(bytes, 2 * third, bytes.length - 2 * third)));
        channel.pipeline().remove(splitter);
    }

    @Override
    public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
        ByteBuf bytes = (ByteBuf) message;
        while (bytes.readableBytes() > BYTES_PER_WRITE) {
            context.writeAndFlush(bytes.readRetainedSlice(BYTES_PER_WRITE));
        }
        context.writeAndFlush(bytes, promise);
    }
}
