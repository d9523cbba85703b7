package io.lxdesk.sandbox.internal.server;

import io.netty.channel.Channel;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;

/** The way out for messages that answer no request. Venue thread only. */
public final class Outlet {
    private final Channel channel;

    Outlet(Channel channel) {
        this.channel = channel;
    }

    /** Closes a socket that is too far behind: unlike replies, these keep coming when the venue stops reading. */
    public void push(String message) {
        if (!channel.isWritable()) {
            channel.flush();
        }
        if (channel.isWritable()) {
            channel.write(new TextWebSocketFrame(message));
        } else {
            channel.close();
        }
    }

    public void flush() {
        channel.flush();
    }
}
