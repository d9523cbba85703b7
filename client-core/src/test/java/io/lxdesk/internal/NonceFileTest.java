package io.lxdesk.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Scanner;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NonceFileTest {
    private static final long NOW_MS = 1_700_000_000_000L;
    private static final long FIRST = NOW_MS * 1000;
    private static final String AFTER_ONE_BLOCK = "014c584e00060a24181e8000ce2de9d8";

    private final AtomicLong nowMs = new AtomicLong(NOW_MS);
    private final InstantSource clock = () -> Instant.ofEpochMilli(nowMs.get());
    private Path file;

    @BeforeEach
    void nameTheFile(@TempDir Path folder) {
        file = folder.resolve("nonce");
    }

    @Test
    void theFirstBlockIsWrittenInTheFrozenFormatBeforeAnyNonceIsUsed() throws IOException {
        NonceFile nonces = new NonceFile(file, clock);

        assertThat(HexFormat.of().formatHex(Files.readAllBytes(file))).isEqualTo(AFTER_ONE_BLOCK);
        assertThat(nonces.next()).isEqualTo(FIRST);
    }

    @Test
    void aFileInTheFrozenFormatIsContinued() throws IOException {
        Files.write(file, HexFormat.of().parseHex(AFTER_ONE_BLOCK));
        assertThat(new NonceFile(file, clock).next()).isEqualTo(FIRST + 16_384);
    }

    @Test
    void eightThreadsOnTwoInstancesNeverShareANonceUnderAFrozenClock() throws Exception {
        List<NonceFile> instances = List.of(new NonceFile(file, clock), new NonceFile(file, clock));
        CyclicBarrier start = new CyclicBarrier(8);
        List<Callable<long[]>> takers = IntStream.range(0, 8)
                .<Callable<long[]>>mapToObj(thread -> () -> {
                    start.await();
                    return LongStream.generate(instances.get(thread % 2)::next)
                            .limit(NonceFile.BLOCK)
                            .toArray();
                })
                .toList();
        Set<Long> seen = new HashSet<>();
        ExecutorService threads = Executors.newFixedThreadPool(8);
        try {
            for (Future<long[]> taken : threads.invokeAll(takers)) {
                Arrays.stream(taken.get()).forEach(seen::add);
            }
        } finally {
            threads.shutdown();
        }
        assertThat(seen.size()).isEqualTo(8 * NonceFile.BLOCK);
    }

    @Test
    void noncesKeepRisingWhenTheClockStepsBackAndAcrossARestart() {
        NonceFile nonces = new NonceFile(file, clock);
        nowMs.addAndGet(-3_600_000);
        long[] taken =
                LongStream.generate(nonces::next).limit(NonceFile.BLOCK + 2).toArray();

        assertThat(Arrays.equals(
                        taken, LongStream.range(FIRST, FIRST + taken.length).toArray()))
                .isTrue();
        assertThat(new NonceFile(file, clock).next()).isGreaterThan(taken[taken.length - 1]);
    }

    @Test
    void theClockCoversALostFile() throws IOException {
        new NonceFile(file, clock).next();
        Files.delete(file);
        nowMs.addAndGet(1000);
        assertThat(new NonceFile(file, clock).next()).isEqualTo(FIRST + 1_000_000);
    }

    @Test
    void aRunningInstanceDoesNotGoBackWhenItsFileIsRemoved() throws IOException {
        NonceFile nonces = spent();
        Files.delete(file);
        assertThat(nonces.next()).isEqualTo(FIRST + NonceFile.BLOCK);
    }

    @Test
    void noNonceIsGivenWhileTheNextBlockCannotBeWritten() throws IOException {
        NonceFile nonces = spent();
        Files.delete(file);
        Files.createDirectory(file);
        for (int attempt = 0; attempt < 2; attempt++) {
            assertThatThrownBy(nonces::next).isInstanceOf(LxException.class).hasMessageContaining("cannot be used");
        }
        Files.delete(file);
        assertThat(nonces.next()).isEqualTo(FIRST + NonceFile.BLOCK);
    }

    @Test
    void anotherProcessLocksTheFileWhileItTakesABlockOfItsOwn() throws Exception {
        NonceFile nonces = spent();
        Process other = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        OtherProcess.class.getName(),
                        file.toString())
                .start();
        try (BufferedReader says = other.inputReader();
                FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
            assertThat(says.readLine()).isEqualTo("paused");
            assertThat(channel.tryLock()).isNull();
            other.getOutputStream().close();

            assertThat(nonces.next()).isEqualTo(FIRST + 2 * NonceFile.BLOCK);
            assertThat(says.readLine()).isEqualTo(Long.toString(FIRST + NonceFile.BLOCK));
        } finally {
            other.destroyForcibly().waitFor();
        }
    }

    /** Pauses in its clock, which is read between the file's read and its write, until its input ends. */
    static final class OtherProcess {
        public static void main(String[] args) {
            InstantSource pausing = () -> {
                System.out.println("paused");
                new Scanner(System.in, UTF_8).hasNext();
                return Instant.ofEpochMilli(NOW_MS);
            };
            System.out.println(new NonceFile(Path.of(args[0]), pausing).next());
        }
    }

    @Test
    void anyFlippedBitOrWrongLengthIsRefused() throws IOException {
        byte[] good = HexFormat.of().parseHex(AFTER_ONE_BLOCK);
        for (int bit = 0; bit < 8 * good.length; bit++) {
            byte[] flipped = good.clone();
            flipped[bit / 8] ^= (byte) (1 << bit % 8);
            assertRefusedAndKept(flipped);
        }
        for (int length : new int[] {1, 12, 15, 17}) {
            assertRefusedAndKept(Arrays.copyOf(good, length));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "024c584e00060a24181e8000b9b33b28",
                "014c584effffffffffffffffc4d71f74",
                "014c584e7fffffffffffffff97ec9aae"
            })
    void aGoodChecksumDoesNotSaveAnotherVersionOrANonceOutOfRange(String stored) throws IOException {
        assertRefusedAndKept(HexFormat.of().parseHex(stored));
    }

    @Test
    void missingFoldersAreMade() {
        assertThat(new NonceFile(file.resolve("a/b"), clock).next()).isEqualTo(FIRST);
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void theFolderMayBeASymbolicLink() throws IOException {
        Path link = Files.createSymbolicLink(file.resolveSibling("link"), Files.createDirectory(file));
        assertThat(new NonceFile(link.resolve("nonce"), clock).next()).isEqualTo(FIRST);
    }

    /** An instance whose next nonce needs a new block. */
    private NonceFile spent() {
        NonceFile nonces = new NonceFile(file, clock);
        for (int i = 0; i < NonceFile.BLOCK; i++) {
            nonces.next();
        }
        return nonces;
    }

    private void assertRefusedAndKept(byte[] stored) throws IOException {
        Files.write(file, stored);
        LxException refusal = catchThrowableOfType(LxException.class, () -> new NonceFile(file, clock));

        assertThat(refusal).hasMessageContaining(file + " is damaged");
        assertThat(refusal.code()).isEqualTo(ErrorCode.SIGNING_FAILED);
        assertThat(file).hasBinaryContent(stored);
    }
}
