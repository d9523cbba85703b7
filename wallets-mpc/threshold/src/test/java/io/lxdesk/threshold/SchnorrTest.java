package io.lxdesk.threshold;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.lxdesk.ErrorCode;
import java.security.GeneralSecurityException;
import java.util.HexFormat;
import java.util.List;
import org.bouncycastle.crypto.signers.BIP340Signer;
import org.junit.jupiter.api.Test;

class SchnorrTest extends MockRig {
    private static final byte[] MESSAGE = "a message".getBytes(UTF_8);

    @Test
    void signsEd25519OnlyWithTheKeyThatTheOperatorsNamed() throws GeneralSecurityException {
        start(3, node -> node.allowBareSigning(KEY));
        newKey(KeyScheme.ED25519, 2, 1, 2, 3);
        assertSignsEd25519();

        for (KeyScheme scheme : List.of(KeyScheme.ED25519, KeyScheme.BIP340)) {
            SchnorrKey other = trader.schnorr(
                    admin.generate(scheme, 2, List.of(1, 2), QUIET).id());
            assertThat(assertFails(ErrorCode.POLICY_VIOLATION, () -> other.sign(MESSAGE)))
                    .hasMessageContaining("bare signing is off");
        }
        cluster.stop(1);
        assertSignsEd25519();
    }

    @Test
    void signsBip340AtTheRootAtAChildAndForTaproot() {
        start(3, node -> node.allowBareSigning(KEY));
        newKey(KeyScheme.BIP340, 2, 1, 2, 3);
        SchnorrKey root = trader.schnorr(KEY);
        List<SchnorrKey> keys = List.of(
                root,
                root.at("m/0/1"),
                root.taproot(new byte[0]),
                root.at("m/2").taproot(new byte[32]));

        assertThat(keys)
                .extracting(key -> HexFormat.of().formatHex(key.publicKey()))
                .doesNotHaveDuplicates();
        for (SchnorrKey key : keys) {
            BIP340Signer verifier = new BIP340Signer();
            verifier.init(false, BIP340Signer.decodePublicKey(key.publicKey()));
            verifier.update(MESSAGE, 0, MESSAGE.length);
            assertThat(verifier.verifySignature(key.sign(MESSAGE))).isTrue();
        }
    }
}
