package io.lxdesk.bench;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The entry point of {@code ./lxdesk bench}. Only the JVM calls it. */
@Command(name = "lxdesk bench", description = "Measures lxdesk beside its peers. Run nothing else meanwhile.")
public final class Main implements Callable<Integer> {
    private static final int BAD_USAGE = 2;

    @Parameters(
            arity = "0..1",
            paramLabel = "SUITE",
            description = "client, signing, audit, zap or policy. Default: all.")
    @Nullable
    Suite only;

    @Option(names = "--quick", description = "Takes under 45 s a suite, rather than up to three minutes.")
    boolean quick;

    @Option(
            names = "--no-npm-peer",
            description = "Neither installs nor runs the DKLs peer, whose licence is non-commercial.")
    boolean noNpmPeer;

    @Option(names = "--json", description = "Prints the figures as one JSON object.")
    boolean json;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Shows this help.")
    boolean help;

    private Main() {}

    public static void main(String[] args) {
        System.exit(new CommandLine(new Main())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setParameterExceptionHandler((e, given) -> {
                    System.err.println("lxdesk: " + e.getMessage() + " (see 'lxdesk bench --help')");
                    return BAD_USAGE;
                })
                .execute(args));
    }

    @Override
    public Integer call() throws Exception {
        Figures figures = new Figures();
        for (Suite suite : only == null ? List.of(Suite.values()) : List.of(only)) {
            if (suite == Suite.SIGNING && noNpmPeer) {
                DklsPeer.leaveOut();
            } else if (suite == Suite.SIGNING) {
                DklsPeer.install();
            }
            Path scratch = Files.createTempDirectory("lxdesk-bench-");
            try {
                suite.run(quick ? Budget.QUICK : Budget.FULL, scratch, figures);
            } finally {
                Scratch.remove(scratch);
            }
        }
        if (json) {
            System.out.println(new ObjectMapper().valueToTree(figures.all()).toPrettyString());
        } else {
            figures.all()
                    .forEach((name, value) ->
                            System.out.printf(Locale.ROOT, "%-44s %12s%n", name, value.toPlainString()));
        }
        return 0;
    }
}
