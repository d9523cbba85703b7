package io.lxdesk.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lxdesk.LxException;
import io.lxdesk.policy.internal.input.TextFile;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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
            BookCommand.class,
            MarketsCommand.class,
            BalancesCommand.class,
            PositionsCommand.class,
            WithdrawCommand.class,
            WalletCommand.class,
            PolicyCommand.class,
            ApprovalsCommand.class,
            SwitchCommand.Halt.class,
            SwitchCommand.Resume.class,
            AuditCommand.class,
            ConsoleCommand.class,
            ClusterCommand.class,
            SignerCommand.class,
            KeysCommand.class
        },
        footer = {
            "  bench      Measures lxdesk beside its peers.",
            "",
            "Exit codes: 0 done; 1 refused, rejected or a failed check; 2 bad usage or input;",
            "3 could not connect; 4 outcome unknown."
        })
public final class Main {
    private static final Pattern FLAG = Pattern.compile("--[\\w-]+|-[a-zA-Z]");

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = CommandLine.ScopeType.INHERIT,
            description = "Shows this help.")
    boolean help;

    private Main() {}

    public static void main(String[] args) {
        Console console = new Console(
                writerOn(FileDescriptor.out), writerOn(FileDescriptor.err), System.getenv(), Output::detect);
        CompletableFuture<Integer> exit = new CompletableFuture<>();
        if (args.length > 0 && List.of("order", "withdraw", "wallet").contains(args[0])) {
            Runtime.getRuntime().addShutdownHook(new Thread(() -> finishReport(console, exit), "lxdesk-stop"));
        } else if (args.length > 0 && args[0].equals("book")) {
            Runtime.getRuntime().addShutdownHook(new Thread(() -> finishView(console, exit, 2), "lxdesk-stop"));
        } else if (args.length > 0 && servesConsole(List.of(args))) {
            Runtime.getRuntime().addShutdownHook(new Thread(() -> finishView(console, exit, 20), "lxdesk-stop"));
        }
        try {
            exit.complete(run(console, args));
        } finally {
            // An Error must not leave the hook waiting.
            exit.complete(Exit.UNKNOWN);
        }
        System.exit(exit.join());
    }

    private static boolean servesConsole(List<String> args) {
        return args.get(0).equals("console")
                ? args.indexOf("users") != 1
                : args.get(0).equals("demo") && args.contains("--console");
    }

    private static void finishReport(Console console, CompletableFuture<Integer> exit) {
        if (exit.isDone()) {
            return;
        }
        if (console.stop.request()) {
            console.error("interrupted; waiting for the outcome of what was sent");
            // Only halt can replace the signal's exit code, which would hide an unknown outcome.
            Runtime.getRuntime().halt(exit.join());
        } else {
            console.error("interrupted; nothing was sent");
        }
    }

    /** A signal is how a book or a console is meant to end. The wait is bounded, since a write may be stuck. */
    private static void finishView(Console console, CompletableFuture<Integer> exit, int patienceS) {
        if (!exit.isDone()) {
            console.stop.request();
            Runtime.getRuntime()
                    .halt(exit.completeOnTimeout(Exit.DONE, patienceS, TimeUnit.SECONDS)
                            .join());
        }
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
                .registerConverter(Path.class, Main::path)
                .setParameterExceptionHandler((e, given) -> badUsage(console, e, args.length == 0))
                .setExecutionExceptionHandler((e, command, parsed) -> {
                    int failure = failed(console, e);
                    // Every other code would invite sending the orders again.
                    return console.stop.mayHaveSent() ? Exit.UNKNOWN : failure;
                })
                .execute(args);
        console.err.flush();
        if (console.hasLostOutput()) {
            console.error("standard output could not be written");
            if (console.stop.mayHaveSent()) {
                return Exit.UNKNOWN;
            }
            return code == Exit.DONE ? Exit.FAILED : code;
        }
        return code;
    }

    private static Path path(String text) {
        // An unset shell variable would otherwise mean the working directory.
        if (text.isEmpty()) {
            throw new CommandLine.TypeConversionException("the path is empty");
        }
        try {
            return Path.of(text);
        } catch (InvalidPathException e) {
            throw new CommandLine.TypeConversionException("not a path in this locale: " + e.getReason());
        }
    }

    /** Leaves out the value of a flag that does not exist, since a guess such as --api-secret carries a secret. */
    private static String complaint(CommandLine.ParameterException e) {
        if (e instanceof CommandLine.UnmatchedArgumentException stray
                && !stray.getUnmatched().isEmpty()) {
            String first = stray.getUnmatched().get(0);
            Matcher flag = FLAG.matcher(first);
            if (flag.lookingAt()) {
                return "unknown option '" + flag.group() + "'";
            }
            return e.getCommandLine().getSubcommands().isEmpty()
                    ? "too many arguments"
                    : "unknown command '" + first + "'";
        }
        return String.valueOf(e.getMessage()).replaceAll("('--[\\w-]+)=.*'", "$1'");
    }

    private static int badUsage(Console console, CommandLine.ParameterException e, boolean bare) {
        if (bare) {
            e.getCommandLine().usage(console.err);
        } else {
            console.error(complaint(e) + " (see '"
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
        // The share store's texts name the file and the cause.
        if (e instanceof IOException) {
            console.error(String.valueOf(e.getMessage()));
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
