package io.lxdesk;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CredentialsTest {
    private static final HexFormat HEX = HexFormat.of();

    // The first test vector of RFC 8032, whose message is empty.
    private static final String SECRET = "9d61b19deffd5a60ba844af492ec2cc44449c5697b326919703bac031cae7f60";
    private static final String PUBLIC = "d75a980182b10ab7d54bfed3c964073a0ee172f3daa62325af021a68f707511a";
    private static final String SIGNATURE = "e5564300c360ac729086e2cc806e828a84877f1eb8e5d974d873e06522490155"
            + "5fb8821590a33bacc61e39701cf9b46bd25bf5f0595bbe24655141438e7a100b";

    // What openssl genpkey puts before the key, for each algorithm.
    private static final String ED25519 = "302e020100300506032b657004220420";
    private static final String X25519 = "302e020100300506032b656e04220420";

    @TempDir
    Path dir;

    @Test
    void ed25519AgreesWithTheRfcAndCopiesItsKey() {
        byte[] secret = HEX.parseHex(SECRET);
        Credentials.Ed25519 key = Credentials.ed25519(secret);
        secret[0]++;

        assertThat(HEX.formatHex(key.publicKey())).isEqualTo(PUBLIC);
        assertThat(HEX.formatHex(key.sign(new byte[0]))).isEqualTo(SIGNATURE);
        assertThatIllegalArgumentException().isThrownBy(() -> Credentials.ed25519(new byte[64]));
    }

    @Test
    void readsAKeyFileAsOpensslOrAnEditorWritesIt() throws IOException {
        String pem = pem("PRIVATE KEY", ED25519 + SECRET);

        for (String text : List.of(
                pem,
                pem + "ED25519 Private-Key:\npriv:\n    9d:61\n",
                "\uFEFF" + pem.replace("\n", "\r\n"),
                SECRET + "\n",
                "0x" + SECRET)) {
            assertThat(HEX.formatHex(Credentials.ed25519(file(text)).publicKey()))
                    .isEqualTo(PUBLIC);
        }
    }

    @Test
    void refusesAnyOtherFileByNameWithoutQuotingIt() throws IOException {
        for (String text : List.of(
                "",
                SECRET.substring(1),
                SECRET + PUBLIC,
                pem("PRIVATE KEY", X25519 + SECRET),
                pem("PRIVATE KEY", ED25519 + SECRET.substring(8)),
                pem("PRIVATE KEY", ED25519 + SECRET).substring(0, 70),
                pem("PUBLIC KEY", "302a300506032b6570032100" + PUBLIC))) {
            Path file = file(text);

            assertThatIllegalArgumentException()
                    .isThrownBy(() -> Credentials.ed25519(file))
                    .withMessage(file + ": no Ed25519 private key as unencrypted PKCS#8 PEM or as 64 hex digits")
                    .withNoCause();
        }
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Credentials.ed25519(dir.resolve("absent")))
                .withMessageEndingWith("absent: no such file");
    }

    @Test
    void readsATokensExpiry() {
        assertThat(Credentials.jwt(token("{\"exp\":1700000000.9}") + "\n").expiry())
                .contains(Instant.ofEpochSecond(1_700_000_000));
        assertThat(Credentials.jwt(token("{\"sub\":\"a\"}")).expiry()).isEmpty();
        assertThat(Credentials.jwt(token("{\"exp\":18446744073709551617}"))
                        .expiry()
                        .orElseThrow()
                        .toEpochMilli())
                .isGreaterThan(Long.MAX_VALUE / 2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"canary", "canary.e30", "a.canary!.c", "a.canary.c", "canary..c", "canary.W10.c"})
    void refusesWhatIsNoTokenWithoutQuotingIt(String text) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Credentials.jwt(text))
                .withMessageNotContaining("canary")
                .withNoCause();
    }

    @Test
    void nonePrintsItsSecret() {
        assertThat(List.of(
                        Credentials.apiKey("key", "secret"),
                        Credentials.jwt(token("{}")),
                        Credentials.ed25519(HEX.parseHex(SECRET))))
                .extracting(Object::toString)
                .containsOnly("Credentials[redacted]");
    }

    private Path file(String text) throws IOException {
        return Files.writeString(dir.resolve("key"), text);
    }

    private static String pem(String label, String hex) {
        return "-----BEGIN " + label + "-----\n" + Base64.getEncoder().encodeToString(HEX.parseHex(hex)) + "\n-----END "
                + label + "-----\n";
    }

    private static String token(String claims) {
        return "header." + Base64.getUrlEncoder().withoutPadding().encodeToString(claims.getBytes(UTF_8)) + ".proof";
    }
}
