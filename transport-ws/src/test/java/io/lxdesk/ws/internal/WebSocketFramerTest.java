package io.lxdesk.ws.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import io.lxdesk.spi.Framer;
import io.lxdesk.spi.WireBuffer;
import io.lxdesk.ws.internal.NettyPeer.Frame;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.ContinuationWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class WebSocketFramerTest {
    private static final HexFormat HEX = HexFormat.of();
    private static final int MAX_SIZE = 100_000;

    private final Random random = new Random(6455);

    /** Feeds a framer as a socket's reader does, keeping what it leaves unread. */
    private static final class Receiver implements Framer.Sink {
        // Frames do not start the array, and stale bytes follow them.
        private static final int MARGIN = 11;

        final List<String> heard = new ArrayList<>();
        final WireBuffer answers = new WireBuffer(0);
        private final Framer framer;
        private byte[] unread = new byte[0];

        Receiver(int maxMessageSize) {
            framer = new WebSocketFramer(maxMessageSize);
        }

        Receiver feed(byte[] bytes) {
            int limit = MARGIN + unread.length + bytes.length;
            byte[] in = new byte[limit + MARGIN];
            Arrays.fill(in, (byte) 0xFF);
            ByteBuffer.wrap(in).position(MARGIN).put(unread).put(bytes);
            unread = Arrays.copyOfRange(in, framer.read(in, MARGIN, limit, this, answers), limit);
            return this;
        }

        @Override
        public void onMessage(byte[] bytes, int offset, int length) {
            heard.add(new String(bytes, offset, length, UTF_8));
        }

        @Override
        public void onPong() {
            heard.add("<pong>");
        }
    }

    static IntStream lengths() {
        return IntStream.concat(
                IntStream.rangeClosed(0, 17),
                IntStream.of(124, 125, 126, 127, 128, 32_767, 32_768, 65_534, 65_535, 65_536, 65_537, MAX_SIZE));
    }

    @ParameterizedTest
    @MethodSource("lengths")
    void nettyReadsWhatItWrites(int length) {
        byte[] message = text(length + 9).getBytes(UTF_8);
        Frame expected = new Frame(TextWebSocketFrame.class, HEX.formatHex(message, 0, length));
        WireBuffer out = new WireBuffer(0);
        Framer framer = new WebSocketFramer(MAX_SIZE);

        framer.writeMessage(message, length, out);
        framer.writeMessage(message, length, out);

        assertThat(NettyPeer.decode(out)).containsExactly(expected, expected);
    }

    @ParameterizedTest
    @MethodSource("lengths")
    void readsWhatNettyWritesWhereverTheHeaderIsCut(int length) {
        String message = text(length);
        byte[] frames = NettyPeer.encode(new TextWebSocketFrame(message), new BinaryWebSocketFrame(buffer(message)));
        for (int cut = 0; cut <= Math.min(11, frames.length); cut++) {
            assertThat(receiveInTwo(frames, cut).heard).containsExactly(message, message);
        }
    }

    @Test
    void eachFrameHasItsOwnMask() {
        Set<String> frames = new HashSet<>();
        Framer framer = new WebSocketFramer(MAX_SIZE);
        for (int i = 0; i < 100; i++) {
            WireBuffer out = new WireBuffer(0);
            framer.writePing(out);
            frames.add(HEX.formatHex(out.toByteArray()));
        }
        assertThat(frames).hasSizeGreaterThan(90);
    }

    @Test
    void writesAnEmptyPingAndANormalClose() {
        WireBuffer out = new WireBuffer(0);
        Framer framer = new WebSocketFramer(MAX_SIZE);

        assertThat(framer.writePing(out)).isTrue();
        framer.writeClose(out);

        assertThat(NettyPeer.decode(out)).containsExactly(new Frame(PingWebSocketFrame.class, ""), close(1000));
    }

    @Test
    void fragmentsAndInterleavedPingsSurviveEverySplit() {
        String middle = text(130);
        String longPing = text(125);
        byte[] euro = "€".getBytes(UTF_8);
        byte[] stream = NettyPeer.encode(
                new TextWebSocketFrame(false, 0, "first "),
                new PingWebSocketFrame(buffer(longPing)),
                new ContinuationWebSocketFrame(false, 0, middle),
                new PongWebSocketFrame(),
                new ContinuationWebSocketFrame(false, 0, Unpooled.wrappedBuffer(euro, 0, 1)),
                new PingWebSocketFrame(),
                new ContinuationWebSocketFrame(true, 0, Unpooled.wrappedBuffer(euro, 1, 2)),
                new TextWebSocketFrame("whole"),
                new TextWebSocketFrame(false, 0, ""),
                new ContinuationWebSocketFrame(false, 0, "last"),
                new ContinuationWebSocketFrame(true, 0, ""));
        List<Receiver> receivers = new ArrayList<>();
        Receiver byteByByte = new Receiver(MAX_SIZE);
        for (int cut = 0; cut < stream.length; cut++) {
            receivers.add(receiveInTwo(stream, cut));
            byteByByte.feed(new byte[] {stream[cut]});
        }
        receivers.add(byteByByte);

        for (Receiver receiver : receivers) {
            assertThat(receiver.heard).containsExactly("<pong>", "first " + middle + "€", "whole", "last");
            assertThat(receiver.unread).isEmpty();
            assertThat(NettyPeer.decode(receiver.answers))
                    .containsExactly(
                            new Frame(PongWebSocketFrame.class, HEX.formatHex(longPing.getBytes(UTF_8))),
                            new Frame(PongWebSocketFrame.class, ""));
        }
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "masked, 818000000000",
        "reserved bit 1, c100",
        "reserved bit 2, a100",
        "reserved bit 3, 9100",
        "unknown data opcode, 8300",
        "unknown control opcode, 8b00",
        "fragmented ping, 0900",
        "fragmented close, 0800",
        "long ping, 897e007e",
        "long close, 887e007e",
        "continuation of nothing, 8000",
        "text inside a message, 01008100",
        "length with its top bit set, 817f8000000000000000",
        "short length in 16 bits, 817e007d",
        "16-bit length in 64 bits, 817f000000000000ffff",
        "half a close status, 880103",
        "close status 999, 880203e7",
        "close status 1005, 880203ed",
        "close status 1015, 880203f7",
        "close status 5000, 88021388"
    })
    void aProtocolViolationIsAnsweredWith1002(String violation, String frames) {
        Receiver receiver = new Receiver(MAX_SIZE);

        assertThat(failure(receiver, HEX.parseHex(frames)).code()).as(violation).isEqualTo(ErrorCode.PROTOCOL_ERROR);
        assertThat(receiver.heard).isEmpty();
        assertThat(NettyPeer.decode(receiver.answers)).containsExactly(close(1002));
    }

    @ParameterizedTest
    @ValueSource(strings = {"8105", "817e0100", "817f0000000100000001", "817f7fffffffffffffff", "01036161618002"})
    void anOversizeMessageIsRefusedFromItsHeaderWith1009(String frames) {
        Receiver receiver = new Receiver(4);

        assertThat(failure(receiver, HEX.parseHex(frames))).hasMessageContaining("above maxMessageSize, 4 bytes");
        assertThat(NettyPeer.decode(receiver.answers)).containsExactly(close(1009));
    }

    @Test
    void theSizeLimitCountsEachMessageAloneAndNoControlFrames() {
        Receiver receiver = new Receiver(4)
                .feed(NettyPeer.encode(
                        new TextWebSocketFrame(false, 0, "ab"),
                        new PongWebSocketFrame(buffer("longer than four")),
                        new ContinuationWebSocketFrame(true, 0, "cd"),
                        new TextWebSocketFrame("efgh")));
        assertThat(receiver.heard).containsExactly("<pong>", "abcd", "efgh");
    }

    @Test
    void aCloseIsAnsweredAndReportedAfterTheMessagesBeforeIt() {
        Receiver receiver = new Receiver(MAX_SIZE);
        LxException closed = failure(
                receiver,
                NettyPeer.encode(
                        new TextWebSocketFrame("before"),
                        new CloseWebSocketFrame(1001, "going away"),
                        new TextWebSocketFrame("after")));

        assertThat(closed.code()).isEqualTo(ErrorCode.CONNECTION_LOST);
        assertThat(closed).hasMessageEndingWith("status 1001: going away");
        assertThat(receiver.heard).containsExactly("before");
        assertThat(NettyPeer.decode(receiver.answers)).containsExactly(close(1001));
    }

    @Test
    void aCloseWithoutAStatusIsReportedAs1005() {
        assertThat(failure(new Receiver(MAX_SIZE), NettyPeer.encode(new CloseWebSocketFrame())))
                .hasMessageEndingWith("status 1005");
    }

    private static Receiver receiveInTwo(byte[] bytes, int cut) {
        return new Receiver(MAX_SIZE)
                .feed(Arrays.copyOf(bytes, cut))
                .feed(Arrays.copyOfRange(bytes, cut, bytes.length));
    }

    private static LxException failure(Receiver receiver, byte[] bytes) {
        return Assertions.assertThrows(LxException.class, () -> receiver.feed(bytes));
    }

    private static Frame close(int status) {
        return new Frame(CloseWebSocketFrame.class, "%04x".formatted(status));
    }

    private static ByteBuf buffer(String text) {
        return Unpooled.wrappedBuffer(text.getBytes(UTF_8));
    }

    private String text(int length) {
        return new String(random.ints(length, ' ', '~').toArray(), 0, length);
    }
}
