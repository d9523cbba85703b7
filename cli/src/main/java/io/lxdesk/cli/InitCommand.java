package io.lxdesk.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.lxdesk.signing.LocalKeyWallet;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code init}. */
@Command(name = "init", description = "Writes a desk that trades on an embedded sandbox.")
final class InitCommand extends Action {
    private static final List<String> TEMPLATES = List.of("desk.yaml", "policy.yaml", "orders.csv");
    private static final String KEY_FILE = "dev.key";

    @Parameters(paramLabel = "DIR", description = "It is created if absent. No file in it is replaced.")
    Path directory = Path.of("");

    @Override
    public Integer call() throws IOException {
        for (String name : List.of("desk.yaml", KEY_FILE)) {
            if (Files.exists(directory.resolve(name), LinkOption.NOFOLLOW_LINKS)) {
                throw new IllegalArgumentException(
                        directory.resolve(name) + ": already exists, so nothing was written");
            }
        }
        if (!Files.isDirectory(directory)) {
            Files.createDirectories(directory);
        }
        LocalKeyWallet wallet = LocalKeyWallet.generate();
        wallet.saveUnencrypted(directory.resolve(KEY_FILE));
        console.result(
                "wrote " + directory.resolve(KEY_FILE) + ", an unencrypted development key for " + wallet.address());
        for (String name : TEMPLATES) {
            Path file = directory.resolve(name);
            if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
                console.result("kept " + file);
            } else {
                Files.writeString(file, template(name), StandardOpenOption.CREATE_NEW);
                console.result("wrote " + file);
            }
        }
        console.progress("Next: ./lxdesk order submit " + Words.quoted(directory.resolve("orders.csv")) + " --config "
                + Words.quoted(directory.resolve("desk.yaml")));
        return Exit.DONE;
    }

    static String template(String name) throws IOException {
        try (InputStream in = requireNonNull(InitCommand.class.getResourceAsStream(name))) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }
}
