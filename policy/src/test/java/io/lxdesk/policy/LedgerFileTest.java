package io.lxdesk.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LedgerFileTest {
    private static final String LIMIT = "dailyLimit: 200000";

    /** 2026-01-02 is day 20455. */
    private static final int TODAY_AT = 8 + 8 * 20455;

    @TempDir
    Path directory;

    /** The other process: takes one, waits for a line, takes all it can, and waits to be killed. */
    public static void main(String[] args) throws IOException {
        PolicyGate gate = open(Path.of(args[0]));
        System.out.println(Gates.admit(gate, "1").isAllowed());
        System.in.read();
        System.out.println(Gates.admitUntilDenied(gate, "1"));
        System.in.read();
    }

    @Test
    void twoProcessesShareOneLimitAndItSurvivesAKill() throws Exception {
        Path file = directory.resolve("ledger");
        Process child = new ProcessBuilder(
                        System.getProperty("java.home") + "/bin/java",
                        "-cp",
                        System.getProperty("java.class.path"),
                        LedgerFileTest.class.getName(),
                        file.toString())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        try {
            PolicyGate gate = open(file);
            assertThat(child.inputReader().readLine()).isEqualTo("true");
            assertThat(gate.usedToday()).isOne();
            child.getOutputStream().write('\n');
            child.getOutputStream().flush();
            await().pollInterval(Duration.ofMillis(1))
                    .until(() -> gate.usedToday().intValue() > 1);
            int here = Gates.admitUntilDenied(gate, "1");
            assertThat(1 + here + Integer.parseInt(child.inputReader().readLine()))
                    .isEqualTo(200_000);
        } finally {
            child.destroyForcibly().waitFor();
        }
        assertThat(open(file).usedToday()).isEqualTo("200000");
    }

    @Test
    void aNewGateGoesOnFromTheFileAndOneWithoutAFileStartsAtZero() {
        Path file = directory.resolve("new/folder/ledger");
        Gates.admit(open(file), "150000");
        assertThat(Gates.admit(open(file), "60000").rule()).isEqualTo("dailyLimit");
        assertThat(Gates.builder(LIMIT).build().usedToday()).isZero();
    }

    @Test
    void theFileMayLieInALinkedDirectory() throws IOException {
        Path link = Files.createSymbolicLink(directory.resolve("link"), directory);
        Gates.admit(open(link.resolve("ledger")), "7");
        assertThat(open(directory.resolve("ledger")).usedToday()).isEqualTo("7");
    }

    @Test
    void versionOneBytesAreFrozen() throws IOException {
        Path written = directory.resolve("written");
        Gates.admit(open(written), "1.5");
        byte[] expected = versionOne();
        // The ledger's name is random.
        System.arraycopy(Files.readAllBytes(written), 4, expected, 4, 4);
        assertThat(written).hasBinaryContent(expected);
        assertThat(open(Files.write(directory.resolve("read"), versionOne())).usedToday())
                .isEqualTo("1.5");
    }

    @Test
    void aDamagedLedgerIsRefusedAndLeftAsItIs() throws IOException {
        byte[] sound = versionOne();
        byte[] laterVersion = sound.clone();
        laterVersion[0] = 2;
        byte[] negative = sound.clone();
        negative[TODAY_AT + 7] = -1;
        Path file = directory.resolve("ledger");
        for (byte[] damaged : List.of(
                laterVersion,
                negative,
                Arrays.copyOf(sound, 3),
                Arrays.copyOf(sound, sound.length - 1),
                Arrays.copyOf(sound, sound.length + 1),
                new byte[sound.length])) {
            Files.write(file, damaged);
            assertThatThrownBy(() -> open(file))
                    .isInstanceOf(UncheckedIOException.class)
                    .hasMessageStartingWith("ledger " + file + " cannot be used: it is damaged");
            assertThat(Files.readAllBytes(file)).isEqualTo(damaged);
        }
    }

    @Test
    void aCounterThatTurnsNegativeWhileInUseStopsOrders() throws IOException {
        Path file = directory.resolve("ledger");
        PolicyGate gate = open(file);
        try (RandomAccessFile edit = new RandomAccessFile(file.toFile(), "rw")) {
            edit.seek(TODAY_AT);
            edit.writeLong(-1);
        }
        assertThatIllegalStateException()
                .isThrownBy(() -> Gates.admit(gate, "1"))
                .withMessageContaining("damaged");
    }

    private static byte[] versionOne() {
        return ByteBuffer.allocate(524_296)
                .put(HexFormat.of().parseHex("014c584c00000000"))
                .put(TODAY_AT, HexFormat.of().parseHex("80d1f00800000000"))
                .array();
    }

    private static PolicyGate open(Path file) {
        return Gates.builder(LIMIT).ledger(file).build();
    }
}
