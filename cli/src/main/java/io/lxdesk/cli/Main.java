package io.lxdesk.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lxdesk.LxException;
import io.lxdesk.policy.internal.input.TextFile;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The entry point of {@code ./lxdesk}. Only the JVM calls it. */
@Command(
        name = "lxdesk",
        description = "Sends signed, policy-checked, audited orders to the LX exchange.",
        subcommands = {
            DemoCommand.class,
            InitCommand.class,
            SandboxCommand.class,
            OrderCommand.class,
            PolicyCommand.class,
            AuditCommand.class
        },
        footer = {
            "  bench    Measures lxdesk beside its peers.",
            "",
            "Exit codes: 0 done; 1 refused, rejected or a failed check; 2 bad usage or input;",
            "3 could not connect; 4 outcome unknown."
        })
public final class Main {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = CommandLine.ScopeType.INHERIT,
            description = "Shows this help.")
    boolean help;

    private Main() {}

    public static void main(String[] args) {
        System.exit(
                run(new Console(writerOn(FileDescriptor.out), writerOn(FileDescriptor.err), System.getenv()), args));
    }

    // Not System.out, which hides a failed write from the writers above it.
    private static PrintWriter writerOn(FileDescriptor stream) {
        return new PrintWriter(new FileOutputStream(stream), false, UTF_8);
    }

    static int run(Console console, String... args) {
        int code = new CommandLine(new Main(), new Commands(console))
                .setOut(console.out)
                .setErr(console.err)
                .setExpandAtFiles(false)
                .setParameterExceptionHandler((e, given) -> badUsage(console, e, args.length == 0))
                .setExecutionExceptionHandler((e, command, parsed) -> failed(console, e))
                .execute(args);
        console.err.flush();
        if (console.out.checkError()) {
            console.error("standard output could not be written");
            return code == Exit.DONE ? Exit.FAILED : code;
        }
        return code;
    }

    private static int badUsage(Console console, CommandLine.ParameterException e, boolean bare) {
        if (bare) {
            e.getCommandLine().usage(console.err);
        } else {
            console.error(e.getMessage() + " (see '"
                    + e.getCommandLine().getCommandSpec().qualifiedName() + " --help')");
        }
        return Exit.BAD_INPUT;
    }

    private static int failed(Console console, Exception e) {
        if (e instanceof LxException failure) {
            console.error(String.valueOf(e.getMessage()));
            return Exit.of(failure);
        }
        if (e instanceof IllegalArgumentException || e instanceof UncheckedIOException) {
            console.error(String.valueOf(e.getMessage()));
            return Exit.BAD_INPUT;
        }
        if (e instanceof FileSystemException file) {
            console.error(
                    file.getFile() + ": " + Objects.requireNonNullElse(file.getReason(), TextFile.describe(file)));
            return Exit.BAD_INPUT;
        }
        console.error(e.toString());
        return Exit.FAILED;
    }

    /** Hands each command the console. */
    private record Commands(Console console) implements CommandLine.IFactory {
        @Override
        public <T> T create(Class<T> type) throws Exception {
            T made = CommandLine.defaultFactory().create(type);
            if (made instanceof Action action) {
                action.console = console;
            }
            return made;
        }
    }
}
