package io.lxdesk.threshold;

import static io.lxdesk.threshold.Stores.PASSPHRASE;
import static io.lxdesk.threshold.Stores.cheap;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** Uses a store from another JVM, and prints each step that it has finished. */
final class StoreProcess implements AutoCloseable {
    private final Process process;
    private final BufferedReader output;

    StoreProcess(String mode, Path directory, String... more) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                StoreProcess.class.getName(),
                mode,
                directory.toString()));
        command.addAll(List.of(more));
        process = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        output = process.inputReader(UTF_8);
    }

    /** Large, so that a write is long enough to be caught in. */
    static byte[] value(int step) {
        byte[] value = new byte[1 << 20];
        Arrays.fill(value, (byte) step);
        return value;
    }

    static KeyProtection protection(int step) {
        return cheap(PASSPHRASE + step);
    }

    String readLine() throws IOException {
        return output.readLine();
    }

    boolean isAlive() {
        return process.isAlive();
    }

    /** Sends SIGKILL, and returns the lines that were not yet read. */
    List<String> kill() {
        close();
        return output.lines().toList();
    }

    @Override
    public void close() {
        // Through the handle, which leaves the output readable.
        process.toHandle().destroyForcibly();
        process.onExit().join();
    }

    public static void main(String[] arguments) {
        String mode = arguments[0];
        KeyProtection protection = mode.equals("token")
                ? KeyProtection.pkcs11(Path.of(arguments[2]), 0, arguments[3], arguments[4].toCharArray())
                : protection(0);
        try (ShareStore store = ShareStore.open(Path.of(arguments[1]), protection)) {
            System.out.println(store.identity());
            // Printing fails once the test's JVM is gone, so this never outlives it.
            for (int step = 1; Set.of("write", "rotate").contains(mode) && !System.out.checkError(); step++) {
                if (mode.equals("write")) {
                    store.records().put("value", value(step));
                } else {
                    store.rotate(protection(step));
                }
                System.out.println(step);
            }
        } catch (IOException e) {
            System.out.println(e.getMessage());
        }
    }
}
