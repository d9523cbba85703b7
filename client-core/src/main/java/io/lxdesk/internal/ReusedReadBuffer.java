package io.lxdesk.internal;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.Unpooled;
import io.netty.channel.DefaultMaxMessagesRecvByteBufAllocator;
import java.nio.ByteBuffer;

/** Lends one socket the same buffer for every read, unless a handler such as TLS still holds it. */
final class ReusedReadBuffer extends DefaultMaxMessagesRecvByteBufAllocator {
    private final ByteBuf buffer;

    ReusedReadBuffer(int size) {
        // Wrapped, so that the collector frees it and nothing has to be released.
        this.buffer = Unpooled.wrappedBuffer(ByteBuffer.allocateDirect(size));
    }

    @Override
    public ExtendedHandle newHandle() {
        return new MaxMessageHandle() {
            @Override
            public int guess() {
                return buffer.capacity();
            }

            @Override
            public ByteBuf allocate(ByteBufAllocator allocator) {
                return buffer.refCnt() == 1 ? buffer.clear().retain() : allocator.ioBuffer(guess());
            }
        };
    }
}
