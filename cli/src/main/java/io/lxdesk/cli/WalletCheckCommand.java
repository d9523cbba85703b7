package io.lxdesk.cli;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import io.lxdesk.signing.SignRequest;
import io.lxdesk.signing.Signable;
import io.lxdesk.signing.Signature;
import io.lxdesk.signing.TypedData;
import io.lxdesk.signing.WalletAdapter;
import io.lxdesk.threshold.ThresholdWallet;
import io.lxdesk.zap.DexScheme;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code wallet check}. It never connects to a venue. */
@Command(
        name = "check",
        description = "Confirms a wallet's login, its address and a harmless signature, step by step.",
        sortOptions = false)
final class WalletCheckCommand extends Action {
    // No venue or contract knows this domain or this type, so the signature is of use to nobody.
    private static final String MESSAGE = """
            {"types": {"EIP712Domain": [{"name": "name", "type": "string"}, {"name": "version", "type": "string"}],
                       "WalletCheck": [{"name": "statement", "type": "string"}, {"name": "id", "type": "string"}]},
             "primaryType": "WalletCheck",
             "domain": {"name": "lxdesk wallet check", "version": "1"},
             "message": {"statement": "This tests signing. It authorises nothing.", "id": "%s"}}""";

    @Option(names = "--config", required = true, paramLabel = "FILE", description = "A desk.yaml.")
    Path config = Path.of("");

    @Option(
            names = "--timeout",
            paramLabel = "TIME",
            description = "How long approvers have for a signature. Default: 5m.")
    String timeout = "5m";

    private final Opened opened = new Opened();
    private int step;

    /** The digest of the harmless message, without the message. */
    private record Digest(TypedData message) implements Signable {
        @Override
        public byte[] digest() {
            return message.digest();
        }

        @Override
        public Optional<TypedData> typedData() {
            return Optional.empty();
        }
    }

    @Override
    public Integer call() {
        Duration wait = Words.at("--timeout", () -> Words.duration(timeout));
        DeskFile file = DeskFile.load(config, console, Access.WALLET);
        Custody custody = file.custody();
        if (custody == null) {
            throw new IllegalArgumentException(config + ": there is no wallet to check");
        }
        try {
            WalletAdapter wallet = open(custody, file.audit());
            if (wallet instanceof ThresholdWallet) {
                step(
                        "signature",
                        () -> true,
                        done -> "not tried, since signer nodes sign only what their policy can judge");
            } else if (file.scheme() instanceof DexScheme) {
                sign("digest signature", wallet, new Digest(message()), wait);
            } else {
                sign("EIP-712 signature", wallet, message(), wait);
            }
            return Exit.DONE;
        } finally {
            opened.close();
        }
    }

    private WalletAdapter open(Custody custody, @Nullable AuditBlock audit) {
        Supplier<WalletAdapter> lookUp = () -> custody.open(null, opened).get(0);
        if (custody instanceof CustodianBlock block) {
            // A desk that is trading holds its journal, and may be checked all the same.
            CustodianBlock.Login login = block.login(
                    opened.journal(
                            Optional.ofNullable(audit),
                            why -> console.progress("warning: " + why + "; the check is not recorded")),
                    opened);
            step(
                    "login",
                    () -> {
                        login.custodian().checkLogin();
                        return login.custodian().name();
                    },
                    name -> "accepted by " + name);
            lookUp = login.wallet();
        }
        return step("address", lookUp, wallet -> wallet.address() + " (" + wallet.custody() + " custody)");
    }

    private static TypedData message() {
        return TypedData.parse(MESSAGE.formatted(UUID.randomUUID()));
    }

    private void sign(String name, WalletAdapter wallet, Signable message, Duration wait) {
        long startNs = System.nanoTime();
        step(
                name,
                () -> {
                    Signature signature = wallet.sign(new SignRequest(
                                    UUID.randomUUID().toString(),
                                    message,
                                    Instant.now().plus(wait)))
                            .join();
                    return signature
                            .recover(message.digest())
                            .filter(wallet.address()::equals)
                            .orElseThrow(() -> new LxException(ErrorCode.SIGNING_FAILED, "another key signed"));
                },
                signer -> "recovers to " + signer + ", after "
                        + TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - startNs) + " ms");
    }

    private <T> T step(String name, Supplier<T> work, Function<T, String> found) {
        step++;
        try {
            T result = work.get();
            console.result(step + ". " + name + ": " + found.apply(result));
            return result;
        } catch (RuntimeException e) {
            console.result(step + ". " + name + ": failed");
            throw e instanceof CompletionException && e.getCause() instanceof LxException cause ? cause : e;
        }
    }
}
