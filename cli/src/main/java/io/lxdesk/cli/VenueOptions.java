package io.lxdesk.cli;

import java.nio.file.Path;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that every order command has: which venue, and how to print. */
final class VenueOptions {
    @Option(names = "--config", paramLabel = "FILE", description = "A desk.yaml, with its wallet, policy and journal.")
    @Nullable
    Path config;

    @Option(
            names = "--url",
            paramLabel = "URL",
            description = "A venue, without a wallet, policy or journal. The login is LX_API_KEY and LX_API_SECRET.")
    @Nullable
    String url;

    @Option(names = "--dialect", paramLabel = "NAME", description = "With --url. Default: jsonrpc.")
    @Nullable
    String dialect;

    @Option(names = "--json", description = "Prints the result as JSON.")
    boolean json;

    Desk open(Console console) {
        return open(console, UnaryOperator.identity());
    }

    /** A cancel is not signed, and must go out even when the signer nodes are down. */
    Desk openWithoutWallet(Console console) {
        return open(console, DeskFile::withoutCustody);
    }

    private Desk open(Console console, UnaryOperator<DeskFile> change) {
        String name = dialect;
        if (url != null && config == null) {
            if (name != null) {
                Words.at("--dialect", () -> DeskFile.dialect(name));
            }
            return open("--url", DeskFile.ofUrl(url, console), console);
        }
        if (config == null || url != null || name != null) {
            throw new IllegalArgumentException("give either --config FILE, or --url URL and perhaps --dialect");
        }
        return open(config.toString(), change.apply(DeskFile.load(config, console)), console);
    }

    private static Desk open(String source, DeskFile file, Console console) {
        return Words.at(source, () -> new Desk(file, console));
    }
}
