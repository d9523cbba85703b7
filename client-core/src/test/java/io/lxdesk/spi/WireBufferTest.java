package io.lxdesk.spi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class WireBufferTest {
    @Test
    void writesTextAsTheJdkDoes() {
        Random random = new Random(3);
        char[] alphabet = {'a', 0, 0x7F, 0x80, 0x7FF, 0x800, 0xD83D, 0xDE00, 0xFFFF};
        for (int i = 0; i < 5000; i++) {
            StringBuilder text = new StringBuilder("ab".repeat(random.nextInt(3)));
            random.ints(random.nextInt(6), 0, alphabet.length).forEach(index -> text.append(alphabet[index]));

            WireBuffer buffer = new WireBuffer(0).putUtf8(text).putByte('|').putUtf8(text.toString());

            assertThat(buffer.toByteArray()).isEqualTo((text + "|" + text).getBytes(UTF_8));
        }
    }
}
