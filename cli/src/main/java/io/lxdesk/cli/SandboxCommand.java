package io.lxdesk.cli;

import io.lxdesk.sandbox.Sandbox;
import io.lxdesk.signing.Address;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code sandbox}. */
@Command(
        name = "sandbox",
        description = "Runs a venue on loopback until it is stopped.",
        footer = "Its login is LX_API_KEY and LX_API_SECRET, by default sandbox-key and sandbox-secret.")
final class SandboxCommand extends Action {
    @Option(names = "--port", paramLabel = "N", description = "Default: any free port.")
    int port;

    @Option(
            names = "--signer",
            paramLabel = "ADDRESS",
            description = "The wallet that must sign every order. Default: orders must be unsigned.")
    @Nullable
    String signer;

    @Option(names = "--activity", description = "The house quotes and trades, so that the books move.")
    boolean activity;

    static Sandbox.Builder active(Sandbox.Builder sandbox) {
        return sandbox.activity(System.nanoTime(), Duration.ofMillis(100));
    }

    @Override
    public Integer call() {
        Optional<String> key = console.variable(Logins.KEY_VARIABLE);
        Optional<String> secret = console.variable(Logins.SECRET_VARIABLE);
        Sandbox.Builder unsigned = Words.at("--port", () -> Sandbox.builder().port(port))
                .credentials(key.orElse(Sandbox.API_KEY), secret.orElse(Sandbox.API_SECRET));
        String address = signer;
        Sandbox.Builder builder = address == null
                ? unsigned
                : Words.at(
                        "--signer", () -> unsigned.signer(Address.parse(address).toString()));
        try (Sandbox sandbox = (activity ? active(builder) : builder).start()) {
            console.result(sandbox.url().toString());
            console.progress("Log in with " + hint(Logins.KEY_VARIABLE, key, Sandbox.API_KEY) + " and "
                    + hint(Logins.SECRET_VARIABLE, secret, Sandbox.API_SECRET) + ". Ctrl-C stops it.");
            Thread.currentThread().join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return Exit.DONE;
    }

    private static String hint(String variable, Optional<String> given, String otherwise) {
        return given.isPresent() ? "this " + variable : variable + "=" + otherwise;
    }
}
