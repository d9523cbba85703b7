package io.lxdesk.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Assumptions;

/** Finds and runs the installed programs that tests talk to. For tests, on any thread. */
public final class Programs {
    private Programs() {}

    /** Looks on {@code PATH}, and then in these directories. */
    public static Optional<Path> find(String name, List<Path> elsewhere) {
        Stream<Path> path = Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
                .filter(entry -> !entry.isEmpty())
                .map(Path::of);
        return Stream.concat(path, elsewhere.stream())
                .map(directory -> directory.resolve(name).toAbsolutePath())
                .filter(Files::isExecutable)
                .findFirst();
    }

    /**
     * Skips the test, or fails it under {@code CI=true}, where a skip would go unseen. Call it from a test or a
     * {@code BeforeEach}, so that each test is counted as skipped.
     */
    public static Path missing(String what) {
        return Boolean.parseBoolean(System.getenv("CI"))
                ? Assertions.fail(what + ", and CI=true allows no skip")
                : Assumptions.abort(what);
    }

    /** Runs a command to its end, and throws with its output if it fails. */
    public static void run(Path directory, List<String> command) throws IOException {
        Process process = new ProcessBuilder(command)
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .start();
        try (InputStream in = process.getInputStream()) {
            String output = new String(in.readAllBytes(), UTF_8);
            if (process.waitFor() != 0) {
                throw new IOException(String.join(" ", command) + " failed: " + output);
            }
        } catch (InterruptedException e) {
            process.destroy();
            Thread.currentThread().interrupt();
            throw new InterruptedIOException(command + " was interrupted");
        }
    }

    /** A loopback port that was free a moment ago. */
    public static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }
}
