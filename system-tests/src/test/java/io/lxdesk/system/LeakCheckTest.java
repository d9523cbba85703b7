package io.lxdesk.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.lxdesk.testing.LeakRecorder;
import io.netty.buffer.ByteBufAllocator;
import io.netty.util.ResourceLeakDetector;
import org.junit.jupiter.api.Test;

/** Shows that the build's leak check is awake. */
class LeakCheckTest {
    @Test
    void aBufferThatIsNeverReleasedIsFoundWithWhereItWasMade() throws Exception {
        assertThat(ResourceLeakDetector.getLevel()).isEqualTo(ResourceLeakDetector.Level.PARANOID);

        ByteBufAllocator.DEFAULT.directBuffer(16).release();
        assertThat(LeakRecorder.takeLeaks()).isEmpty();

        ByteBufAllocator.DEFAULT.directBuffer(16);
        assertThat(LeakRecorder.takeLeaks()).singleElement().asString().contains("LeakCheckTest");
    }
}
