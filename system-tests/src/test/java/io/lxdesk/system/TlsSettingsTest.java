package io.lxdesk.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.lxdesk.LxClient;
import io.lxdesk.Tls;
import io.lxdesk.sandbox.Sandbox;
import io.netty.handler.ssl.OpenSslEngine;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.PrivateKey;
import java.util.List;
import javax.net.ssl.SSLServerSocket;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.sec.ECPrivateKey;
import org.bouncycastle.asn1.sec.SECObjectIdentifiers;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.bouncycastle.openssl.PKCS8Generator;
import org.bouncycastle.openssl.jcajce.JcaMiscPEMGenerator;
import org.bouncycastle.openssl.jcajce.JcaPKCS8Generator;
import org.bouncycastle.openssl.jcajce.JceOpenSSLPKCS8EncryptorBuilder;
import org.bouncycastle.openssl.jcajce.JcePEMEncryptorBuilder;
import org.bouncycastle.util.io.pem.PemObject;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The files and values that TLS is given, and what is said of bad ones. */
class TlsSettingsTest extends Desk {
    private static final char[] PASSWORD = "canary-right".toCharArray();
    private static final char[] WRONG = "canary-wrong".toCharArray();
    private static final BouncyCastleProvider BC = new BouncyCastleProvider();

    @ParameterizedTest
    @CsvSource({
        "EC, PRIVATE KEY",
        "EC, ENCRYPTED PRIVATE KEY",
        "RSA, ENCRYPTED PRIVATE KEY",
        "EC, EC PRIVATE KEY",
        "RSA, RSA PRIVATE KEY",
        "RSA, DEK-Info"
    })
    void logsInWithEachFormOfKey(String algorithm, String form) throws Exception {
        Cert client = algorithm.equals("EC") ? Cert.CLIENT : Cert.RSA_CLIENT;
        Path key = key(client, form);
        assertThat(key).content().contains(form);
        Tls tls = Tls.DEFAULT.trust(Cert.ROOT.chainFile(dir)).identity(client.chainFile(dir), key, PASSWORD);

        for (Tls.Provider provider : List.of(Tls.Provider.JDK, Tls.Provider.BORINGSSL)) {
            SSLServerSocket server = Cert.VENUE.server();
            server.setNeedClientAuth(true);
            LxClient lx =
                    connect(to(own(new Relay(server, venue().url())).url("wss")).tls(tls.provider(provider)));
            assertThat(lx.poolStatus().active()).isOne();
        }
    }

    @Test
    void oneFileMayHoldTheChainAndTheKeyAndNeitherIsPrinted() throws Exception {
        Path both = dir.resolve("both.pem");
        Files.writeString(
                both,
                "Bag Attributes\n" + Files.readString(key(Cert.CLIENT, "PRIVATE KEY"))
                        + Files.readString(Cert.CLIENT.chainFile(dir)));

        assertThat(Tls.DEFAULT.identity(both, both))
                .hasToString("Tls[minVersion=TLS_1_3, provider=AUTOMATIC, verifyPeer=true, verifyHost=true, pins=0,"
                        + " identity=redacted]");
        assertThat(Tls.DEFAULT.toString()).endsWith("identity=none]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"ENCRYPTED PRIVATE KEY", "DEK-Info"})
    void anEncryptedKeyNeedsItsPassword(String form) throws Exception {
        Path chain = Cert.RSA_CLIENT.chainFile(dir);
        Path key = key(Cert.RSA_CLIENT, form);

        assertBad(() -> Tls.DEFAULT.identity(chain, key), key, "no password was given");
        assertBad(() -> Tls.DEFAULT.identity(chain, key, WRONG), key, "wrong password");
    }

    @Test
    void aBadFileIsNamedWithItsCause() throws Exception {
        Path missing = dir.resolve("missing.pem");
        Path chain = Cert.CLIENT.chainFile(dir);
        Path key = key(Cert.CLIENT, "PRIVATE KEY");
        Path cut =
                Files.writeString(dir.resolve("cut.pem"), Files.readString(key).substring(0, 60));
        Path reversed = Cert.pem(dir, Cert.ISSUER.leaf(), Cert.CLIENT.leaf());
        Path store = Cert.CLIENT.pkcs12(dir, PASSWORD);
        Path edwards = Cert.ISSUER.issue("desk.invalid", "Ed25519").chainFile(dir);

        assertBad(() -> Tls.DEFAULT.trust(missing), missing, "does not exist");
        assertBad(() -> Tls.DEFAULT.trust(dir), dir, "cannot be read");
        assertBad(() -> Tls.DEFAULT.trust(key), key, "no PEM certificate");
        assertBad(() -> Tls.DEFAULT.identity(chain, missing), missing, "does not exist");
        assertBad(() -> Tls.DEFAULT.identity(chain, chain), chain, "one PEM private key, not 0");
        assertBad(() -> Tls.DEFAULT.identity(chain, cut), cut, "damaged");
        assertBad(() -> Tls.DEFAULT.identity(reversed, key), reversed, "certificate first");
        assertBad(() -> Tls.DEFAULT.identity(edwards, key), edwards, "not RSA or EC");
        assertBad(() -> Tls.DEFAULT.identityPkcs12(store, WRONG), store, "wrong password");
        assertBad(() -> Tls.DEFAULT.identityPkcs12(key, PASSWORD), key, "not valid PKCS#12");
    }

    @Test
    void aKeyMustMatchItsCertificate() throws Exception {
        Path chain = Cert.CLIENT.chainFile(dir);
        Path store = new Cert(Cert.VENUE.keys(), Cert.CLIENT.chain()).pkcs12(dir, PASSWORD);

        for (Cert other : List.of(Cert.VENUE, Cert.RSA_CLIENT)) {
            Path key = key(other, "PRIVATE KEY");
            assertBad(() -> Tls.DEFAULT.identity(chain, key), key, "does not match the certificate in " + chain);
        }
        assertBad(() -> Tls.DEFAULT.identityPkcs12(store, PASSWORD), store, "does not match");
    }

    @ParameterizedTest
    @ValueSource(strings = {"HIGH", "!aNULL", "TLS_AES_512_GCM", "RC4-SHA", "TLS_EMPTY_RENEGOTIATION_INFO_SCSV"})
    void anUnknownCipherIsNamed(String name) {
        assertBad(() -> Tls.DEFAULT.ciphers("TLS_AES_128_GCM_SHA256:" + name), "ciphers", name);
    }

    @Test
    void anEmptyListOrAMalformedPinIsRefused() {
        assertBad(() -> Tls.DEFAULT.ciphers(":"), "ciphers", "must name");
        assertBad(Tls.DEFAULT::pins, "pins", "at least one");
        assertBad(() -> Tls.DEFAULT.pins(Cert.ROOT.pin(), "sha256/canary"), "pins", "number 2");
    }

    @Test
    void contradictionsAreRefusedBeforeAnySocket() throws Exception {
        Sandbox venue = venue();
        Relay relay = own(new Relay(Cert.VENUE.server(), venue.url()));
        Tls cbc = Tls.DEFAULT.ciphers("ECDHE-ECDSA-AES256-SHA384");
        Tls boring = cbc.minVersion(Tls.Version.TLS_1_2).provider(Tls.Provider.BORINGSSL);
        Tls idle = Tls.DEFAULT.trust(Cert.ROOT.chainFile(dir)).insecureSkipPeerVerification();

        assertBad(to(venue).tls(Tls.DEFAULT)::connect, "tls", "no endpoint");
        assertBad(to(relay.url("wss")).tls(cbc)::connect, "ECDHE-ECDSA-AES256-SHA384", "minVersion");
        assertBad(to(relay.url("wss")).tls(boring)::connect, "ECDHE-ECDSA-AES256-SHA384", "BORINGSSL");
        assertBad(to(relay.url("wss")).tls(idle)::connect, "trust", "insecureSkipPeerVerification");
        assertThat(venue.upgradeAttempts()).isZero();
    }

    @Test
    void boringSslIsTheDefaultWhenPresentAndPlainEndpointsMayStandBesideIt() throws Exception {
        Tap tap = new Tap();
        Relay relay = own(new Relay(Cert.VENUE.server(), venue().url()));

        LxClient client = connect(
                to(venue()).endpoint(relay.url("wss")).transport(tap).tls(Tls.DEFAULT.trust(Cert.ROOT.chainFile(dir))));

        assertThat(client.poolStatus().active()).isEqualTo(2);
        assertThat(tap.engine()).isInstanceOf(OpenSslEngine.class);
    }

    private static void assertBad(ThrowingCallable call, Object name, String cause) {
        assertThatIllegalArgumentException()
                .isThrownBy(call)
                .withMessageContainingAll(name.toString(), cause)
                .withMessageNotContaining("canary")
                .withNoCause();
    }

    private Path key(Cert cert, String form) throws Exception {
        PrivateKey key = cert.keys().getPrivate();
        return switch (form) {
            case "PRIVATE KEY" -> Cert.pem(dir, new JcaPKCS8Generator(key, null));
            case "ENCRYPTED PRIVATE KEY" ->
                Cert.pem(
                        dir,
                        new JcaPKCS8Generator(
                                key,
                                new JceOpenSSLPKCS8EncryptorBuilder(PKCS8Generator.AES_256_CBC)
                                        .setProvider(BC)
                                        .setPRF(PKCS8Generator.PRF_HMACSHA256)
                                        .setPassword(PASSWORD)
                                        .build()));
            case "DEK-Info" ->
                Cert.pem(
                        dir,
                        new JcaMiscPEMGenerator(
                                key,
                                new JcePEMEncryptorBuilder("AES-256-CBC")
                                        .setProvider(BC)
                                        .build(PASSWORD)));
            case "EC PRIVATE KEY" -> {
                // As openssl ecparam writes it: the curve in a block of its own, and again in the key.
                ECPrivateKey bare = ECPrivateKey.getInstance(
                        PrivateKeyInfo.getInstance(key.getEncoded()).parsePrivateKey());
                yield Cert.pem(
                        dir,
                        new PemObject("EC PARAMETERS", SECObjectIdentifiers.secp256r1.getEncoded()),
                        new PemObject(
                                form,
                                new ECPrivateKey(256, bare.getKey(), SECObjectIdentifiers.secp256r1).getEncoded()));
            }
            default -> Cert.pem(dir, key);
        };
    }
}
