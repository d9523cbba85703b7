package io.lxdesk.bench;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Silence Laboratories' DKLs23 library, in a Node.js process. It has its own licence, and is installed on demand. */
final class DklsPeer implements Budget.Turn, AutoCloseable {
    private static final String PACKAGE = "@silencelaboratories/dkls-wasm-ll-node";
    private static final String BUILD_PROPERTY = "lxdesk.build";
    private static final String VERSION = "1.1.2";

    final SignatureTimes times = new SignatureTimes();
    private final Process process;

    private DklsPeer(Path home) throws IOException {
        Path script = home.resolve("dkls-peer.cjs");
        try (InputStream in = requireNonNull(DklsPeer.class.getResourceAsStream("dkls-peer.cjs"))) {
            Files.copy(in, script, StandardCopyOption.REPLACE_EXISTING);
        }
        process = new ProcessBuilder("node", script.toString())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        readLine();
    }

    /** In the build directory that the launcher names. Tests name none, and so run without the peer. */
    private static Optional<Path> home() {
        return Optional.ofNullable(System.getProperty(BUILD_PROPERTY))
                .map(build -> Path.of(build, "dkls-peer-" + VERSION));
    }

    private static boolean isInstalled(Path home) {
        return Files.exists(home.resolve("node_modules").resolve(PACKAGE).resolve("package.json"));
    }

    static void leaveOut() {
        System.clearProperty(BUILD_PROPERTY);
    }

    static void install() throws InterruptedException {
        Path home = home().filter(directory -> !isInstalled(directory)).orElse(null);
        if (home != null) {
            System.err.println("Installing " + PACKAGE + " with npm, under its own non-commercial licence");
            try {
                new ProcessBuilder(
                                "npm",
                                "install",
                                "--silent",
                                "--ignore-scripts",
                                "--no-audit",
                                "--no-fund",
                                "--prefix",
                                Files.createDirectories(home).toString(),
                                PACKAGE + "@" + VERSION)
                        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                        .redirectError(ProcessBuilder.Redirect.INHERIT)
                        .start()
                        .waitFor();
            } catch (IOException e) {
                System.err.println(e.getMessage());
            }
        }
    }

    /** Null if it is not installed. */
    static @Nullable DklsPeer start() throws IOException {
        Path home = home().filter(DklsPeer::isInstalled).orElse(null);
        return home == null ? null : new DklsPeer(home);
    }

    @Override
    public void run(long untilNs, boolean measured) throws IOException {
        process.outputWriter()
                .append(Long.toString(untilNs - System.nanoTime()))
                .append('\n')
                .flush();
        for (String sample : readLine().split(",", -1)) {
            String[] parts = sample.split(" ", -1);
            if (measured) {
                times.add(Long.parseLong(parts[0]), Long.parseLong(parts[1]));
            }
        }
    }

    private String readLine() throws IOException {
        return requireNonNull(process.inputReader().readLine(), "the npm peer has stopped");
    }

    @Override
    public void close() {
        process.destroy();
    }
}
