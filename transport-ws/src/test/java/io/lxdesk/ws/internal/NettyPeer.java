package io.lxdesk.ws.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.lxdesk.spi.WireBuffer;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.websocketx.WebSocket13FrameDecoder;
import io.netty.handler.codec.http.websocketx.WebSocket13FrameEncoder;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;

/** The server's side of the framing, played by Netty's codec. */
final class NettyPeer {
    /** A whole frame, with its payload in hex. */
    record Frame(Class<? extends WebSocketFrame> kind, String payload) {}

    private NettyPeer() {}

    static byte[] encode(WebSocketFrame... frames) {
        EmbeddedChannel channel = new EmbeddedChannel(new WebSocket13FrameEncoder(false));
        channel.writeOutbound((Object[]) frames);
        return written(channel);
    }

    /** Throws if a frame is unmasked or otherwise breaks the protocol. */
    static List<Frame> decode(WireBuffer bytes) {
        EmbeddedChannel channel = new EmbeddedChannel(new WebSocket13FrameDecoder(true, false, 1 << 20));
        channel.writeInbound(Unpooled.wrappedBuffer(bytes.toByteArray()));
        List<Frame> frames = new ArrayList<>();
        for (WebSocketFrame frame = channel.readInbound(); frame != null; frame = channel.readInbound()) {
            assertThat(frame.isFinalFragment()).isTrue();
            frames.add(new Frame(frame.getClass(), ByteBufUtil.hexDump(frame.content())));
            frame.release();
        }
        channel.finishAndReleaseAll();
        return frames;
    }

    static byte[] written(EmbeddedChannel channel) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (ByteBuf part = channel.readOutbound(); part != null; part = channel.readOutbound()) {
            bytes.writeBytes(ByteBufUtil.getBytes(part));
            part.release();
        }
        return bytes.toByteArray();
    }
}
