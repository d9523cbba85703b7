package io.lxdesk.system;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs a program of this JDK in a process of its own. */
final class Jvm {
    record Result(int exitCode, String output) {}

    private Jvm() {}

    /** Runs a test class's main method with these JVM flags and no others. */
    static Result run(Path dir, List<String> flags, Class<?> main, String... args) throws Exception {
        List<String> all = new ArrayList<>(flags);
        all.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
        all.addAll(List.of(args));
        return tool(dir, "java", all.toArray(String[]::new));
    }

    /** Starts a test class's main method with this JVM's module flags. The caller ends the process. */
    static Process start(Path dir, Class<?> main, String... args) throws IOException {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        // It lives for seconds, in which these save the most.
        command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
        ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                .filter(flag -> flag.startsWith("--"))
                .forEach(command::add);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
        command.addAll(List.of(args));
        return new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(Files.createTempFile(dir, "java", ".log").toFile())
                .start();
    }

    static Result tool(Path dir, String name, String... args) throws Exception {
        List<String> command = new ArrayList<>(List.of(args));
        command.add(0, Path.of(System.getProperty("java.home"), "bin", name).toString());
        Path output = Files.createTempFile(dir, name, ".log");
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            return new Result(process.waitFor(), Files.readString(output));
        } finally {
            process.destroyForcibly();
        }
    }
}
