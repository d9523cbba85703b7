package io.lxdesk.audit.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PageToucherTest {
    private static final byte[] ENTRY = "x".repeat(1020).getBytes(UTF_8);
    private static final long DAY_NS = TimeUnit.DAYS.toNanos(1);

    @TempDir
    Path directory;

    private static void write(QueueWriter writer, int entries, long epochNanos) {
        for (int i = 0; i < entries; i++) {
            writer.write(ENTRY, 0, ENTRY.length, epochNanos);
        }
    }

    @Test
    void itGoesAheadOfABurstAloneChangesNoByteAndLetsGoOfItsMappings() throws IOException {
        ChronicleSetup.require();
        Path file = directory.resolve("19700101F.cq4");
        try (QueueWriter writer = new QueueWriter(directory, 0, 0);
                PageToucher toucher = new PageToucher()) {
            writer.showTo(toucher);
            write(writer, 10, 0);
            writer.showTo(toucher);
            assertThat(toucher.touch()).isFalse();
            assertThat(Files.size(file)).isLessThan(3 << 20);

            write(writer, 1100, 0);
            writer.showTo(toucher);
            // The writer overtakes it, so the pages that it touches hold entries.
            write(writer, 3000, 0);
            byte[] before = Files.readAllBytes(file);
            assertThat(toucher.touch()).isTrue();

            byte[] after = Files.readAllBytes(file);
            assertThat(after.length).isGreaterThan(9 << 20);
            assertThat(Arrays.equals(after, Arrays.copyOf(before, after.length)))
                    .isTrue();
            write(writer, 1, DAY_NS);
            writer.showTo(toucher);
            assertThat(toucher.touch())
                    .as("the burst goes on in the next day's file")
                    .isTrue();
            assertThat(Files.size(directory.resolve("19700102F.cq4"))).isGreaterThan(8 << 20);
        }
        Path maps = Path.of("/proc/self/maps");
        assumeTrue(Files.exists(maps), "needs Linux to list mappings");
        await().untilAsserted(() -> assertThat(Files.readString(maps)).doesNotContain(file.toString()));
    }
}
