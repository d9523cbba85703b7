package io.lxdesk.cli;

import io.lxdesk.policy.internal.input.TextFile;
import io.lxdesk.policy.internal.input.YamlNode;
import io.lxdesk.signing.Eip712Domain;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.AccessMode;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Settings that more than one kind of file has. */
final class Values {
    private static final Pattern VARIABLE = Pattern.compile("[A-Z][A-Z0-9_]{0,63}");
    private static final Pattern ADDRESS = Pattern.compile("\\[?([^\\s\\[\\]]+)]?:([0-9]{1,5})");

    private Values() {}

    /** Reads a file that holds a secret. */
    interface Loader<T> {
        T load(Path file) throws IOException;
    }

    static <T> T secretFile(YamlNode name, Function<YamlNode, Path> path, Loader<T> loader) {
        Path file = path.apply(name);
        return name.here(() -> {
            try {
                return loader.load(file);
            } catch (IOException e) {
                // The name is left out, because it may be the secret itself.
                throw new IllegalArgumentException("the file cannot be read: "
                        + (e instanceof FileSystemException f && f.getReason() != null
                                ? f.getReason()
                                : TextFile.describe(e)));
            }
        });
    }

    /** For a file whose reader would quote its name, which may be a secret that was pasted in its place. */
    static Path readableFile(YamlNode name, Function<YamlNode, Path> path) {
        return secretFile(name, path, file -> {
            file.getFileSystem().provider().checkAccess(file, AccessMode.READ);
            return file;
        });
    }

    /** Refuses a key that would mean nothing without the other. */
    static void needs(YamlNode.Mapping mapping, String key, String other) {
        if (mapping.optional(key).isPresent() && mapping.optional(other).isEmpty()) {
            throw mapping.required(key).error("key '" + other + "' must be given with it");
        }
    }

    static String variable(YamlNode name, Console console) {
        return console.variable(name.text())
                .orElseThrow(() -> name.error(
                        VARIABLE.matcher(name.text()).matches() && name.text().contains("_")
                                ? "the environment variable " + name.text() + " is not set"
                                : "expected the name of an environment variable that is set, and not its value"));
    }

    /** The one of these keys that the mapping has. */
    static String oneOf(YamlNode whole, YamlNode.Mapping mapping, String... keys) {
        List<String> given =
                Stream.of(keys).filter(key -> mapping.optional(key).isPresent()).toList();
        if (given.size() != 1) {
            throw whole.error("give exactly one of " + String.join(", ", keys));
        }
        return given.get(0);
    }

    static Eip712Domain domain(YamlNode node) {
        YamlNode.Mapping signing = node.mapping("chainId", "verifyingContract");
        long chainId = signing.required("chainId").as(Values::chainId);
        return signing.required("verifyingContract").as(contract -> Eip712Domain.lx(chainId, contract));
    }

    private static long chainId(String text) {
        if (!text.matches("[1-9][0-9]{0,17}")) {
            throw new IllegalArgumentException("expected a whole number from 1 up, of at most 18 digits");
        }
        return Long.parseLong(text);
    }

    /** A host and port, with the host not yet looked up. */
    static InetSocketAddress address(String text) {
        Matcher parts = ADDRESS.matcher(text);
        if (!parts.matches()) {
            throw new IllegalArgumentException("'" + text + "' is not a host and port such as 127.0.0.1:7401");
        }
        return InetSocketAddress.createUnresolved(parts.group(1), Integer.parseInt(parts.group(2)));
    }
}
