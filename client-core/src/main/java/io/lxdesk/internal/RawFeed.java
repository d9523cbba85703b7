package io.lxdesk.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lxdesk.spi.Inbound;

/** A channel that the client does not read: each message goes to the listeners as text. */
final class RawFeed extends Feed<String> {
    RawFeed(String channel, String symbol, Listeners listeners) {
        super(channel, symbol, listeners);
    }

    @Override
    void onMessage(Inbound message, byte[] bytes) {
        audience.tell(new String(bytes, message.payloadOffset, message.payloadLength, UTF_8));
    }
}
