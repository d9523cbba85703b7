package io.lxdesk.cli;

import io.lxdesk.Credentials;
import io.lxdesk.policy.internal.input.YamlNode;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** Finds the credentials that the environment holds, or that a desk's {@code credentials} names. */
final class Logins {
    static final String KEY_VARIABLE = "LX_API_KEY";
    static final String SECRET_VARIABLE = "LX_API_SECRET";
    static final String TOKEN_VARIABLE = "LX_API_TOKEN";

    private Logins() {}

    static Optional<Credentials> fromEnvironment(Console console) {
        Optional<String> key = console.variable(KEY_VARIABLE);
        Optional<String> secret = console.variable(SECRET_VARIABLE);
        Optional<String> token = console.variable(TOKEN_VARIABLE);
        if (token.isPresent()) {
            // They may be of different accounts, so neither may win unnoticed.
            if (key.isPresent() || secret.isPresent()) {
                throw new IllegalArgumentException(
                        "set either " + TOKEN_VARIABLE + ", or " + KEY_VARIABLE + " and " + SECRET_VARIABLE);
            }
            return Optional.of(Words.at(TOKEN_VARIABLE, () -> Credentials.jwt(token.get())));
        }
        if (key.isPresent() != secret.isPresent()) {
            throw new IllegalArgumentException("set both " + KEY_VARIABLE + " and " + SECRET_VARIABLE + ", or neither");
        }
        return key.map(name -> Credentials.apiKey(name, secret.orElseThrow()));
    }

    /** Checks the keys now. The variables and the file are read only if the login is asked for. */
    static Supplier<Credentials> read(YamlNode node, Function<YamlNode, Path> path, Console console) {
        YamlNode.Mapping login = node.mapping("apiKeyEnv", "apiSecretEnv", "ed25519KeyFile", "tokenEnv");
        Values.needs(login, "apiSecretEnv", "apiKeyEnv");
        Values.needs(login, "apiKeyEnv", "apiSecretEnv");
        String kind = Values.oneOf(node, login, "apiKeyEnv", "tokenEnv", "ed25519KeyFile");
        YamlNode value = login.required(kind);
        return () -> switch (kind) {
            case "apiKeyEnv" ->
                Credentials.apiKey(
                        Values.variable(value, console), Values.variable(login.required("apiSecretEnv"), console));
            case "tokenEnv" -> {
                String token = Values.variable(value, console);
                yield value.here(() -> Credentials.jwt(token));
            }
            default -> {
                Path file = Values.readableFile(value, path);
                yield value.here(() -> Credentials.ed25519(file));
            }
        };
    }
}
