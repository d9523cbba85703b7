package io.lxdesk.bench;

import io.lxdesk.signing.Eip712Domain;
import io.lxdesk.signing.Eip712OrderScheme;
import io.lxdesk.signing.LocalKeyWallet;
import io.lxdesk.signing.OrderMessage;
import io.lxdesk.signing.OrderScheme;
import io.lxdesk.signing.SignRequest;
import io.lxdesk.signing.Signature;
import io.lxdesk.signing.WalletAdapter;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.web3j.crypto.ECKeyPair;
import org.web3j.crypto.Sign;
import org.web3j.crypto.StructuredDataEncoder;

/** The order digest and the local signature, beside web3j's. */
final class Signing {
    static final OrderScheme SCHEME = Eip712OrderScheme.of(Eip712Domain.lx(Eip712Domain.LX_MAINNET, Ours.CONTRACT));

    private static final String KEY = "4c".repeat(32);

    private Signing() {}

    static void measure(Budget budget, Figures figures) throws Exception {
        System.err.println("Timing digests and signatures");

        OrderMessage message = new OrderMessage(SCHEME, Contender.ORDER, 1_772_445_600_000_000L, 1_772_445_900_000L);
        SignRequest request = new SignRequest("benchmark", message, Instant.MAX);
        WalletAdapter wallet = LocalKeyWallet.fromHex(KEY);
        ECKeyPair pair = ECKeyPair.create(HexFormat.of().parseHex(KEY));
        byte[] digest = message.digest();
        Signature signature = wallet.sign(request).join();
        // Parsed once, outside the timing, as a caller who builds the message in code would have it.
        StructuredDataEncoder encoder =
                new StructuredDataEncoder(message.typedData().orElseThrow().toJson());
        if (!Arrays.equals(encoder.hashStructuredData(), digest)
                || !Arrays.equals(
                        Sign.signMessage(digest, pair, false).getS(),
                        Arrays.copyOfRange(signature.toBytes(), 32, 64))) {
            throw new IllegalStateException("web3j and lxdesk do not compute the same thing");
        }

        Repeated ourDigest = new Repeated(16, message::digest);
        Repeated theirDigest = new Repeated(16, encoder::hashStructuredData);
        Repeated ourSignature = new Repeated(1, () -> wallet.sign(request));
        Repeated theirSignature = new Repeated(1, () -> Sign.signMessage(digest, pair, false));

        // web3j needs the longer warm-up, and would otherwise look slower than it is.
        new Budget(budget.slice(), budget.warmUpRounds() * 3 / 2, budget.rounds() / 2 + 1)
                .interleave(List.of(ourDigest, theirDigest, ourSignature, theirSignature));

        figures.put("web3j_over_digest", theirDigest.ns() / ourDigest.ns());
        figures.put("web3j_over_sign", theirSignature.ns() / ourSignature.ns());
        figures.put("digest_ns", ourDigest.ns());
        figures.put("sign_ns", ourSignature.ns());
    }
}
