package io.lxdesk.threshold.internal.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.HexFormat;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class CodecTest {
    private static void assertRefused(String hex, Function<In, ?> reader, String why) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> In.read(HexFormat.of().parseHex(hex), reader))
                .withMessageContaining(why);
    }

    @Test
    void readsBackWhatOutgrewTheFirstBuffer() {
        byte[] large = "large".repeat(500).getBytes(UTF_8);
        In in = In.of(
                new Out().u8(255).i64(-2).text("é").sized(large).flag(true).toBytes());
        assertThat(List.<Object>of(in.u8(), in.i64(), in.text())).containsExactly(255, -2L, "é");
        assertThat(in.sized()).isEqualTo(large);
        assertThat(in.rest()).containsExactly(1);
    }

    @Test
    void refusesLengthsAndCountsThatTheBytesDoNotBearOut() {
        assertRefused("000000", In::i32, "too short");
        assertRefused("0000000000", In::i32, "too long");
        assertRefused("7fffffff00", In::sized, "too short");
        assertRefused("ffffffff00", In::sized, "too short");
        assertRefused("00000003010203", in -> in.list(2, In::u8), "count of 3");
        assertRefused("ffffffff", in -> in.list(2, In::u8), "count of -1");
        assertRefused("02", In::flag, "neither 0 nor 1");
    }
}
