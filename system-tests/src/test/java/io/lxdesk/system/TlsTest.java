package io.lxdesk.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.lxdesk.ClientBuilder;
import io.lxdesk.ErrorCode;
import io.lxdesk.LxClient;
import io.lxdesk.LxException;
import io.lxdesk.OrderAck;
import io.lxdesk.Tls;
import io.lxdesk.sandbox.Sandbox;
import io.netty.handler.ssl.OpenSslEngine;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import javax.net.ssl.SSLServerSocket;
import javax.net.ssl.SSLSession;
import org.bouncycastle.openssl.jcajce.JcaPKCS8Generator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Every check, on each provider. */
@ParameterizedClass
@EnumSource(names = {"JDK", "BORINGSSL"})
class TlsTest extends Desk {
    private static final char[] PASSWORD = "changeit".toCharArray();
    private static final Cert MISNAMED = Cert.ISSUER.issue("elsewhere.invalid", "EC");
    private static final Cert STRANGER = Cert.OTHER_ROOT.issue("127.0.0.1", "EC");
    private static final Cert EXPIRED = Cert.ISSUER.issueExpired("127.0.0.1");

    @Parameter
    Tls.Provider provider;

    private final Tap tap = new Tap();
    private Sandbox venue;
    private Tls base;
    private Tls trusting;

    @BeforeEach
    void start() throws Exception {
        venue = venue();
        base = Tls.DEFAULT.provider(provider);
        trusting = base.trust(Cert.ROOT.chainFile(dir));
    }

    @AfterEach
    void trustTheDefaultsAgain() {
        System.clearProperty("javax.net.ssl.trustStore");
        System.clearProperty("javax.net.ssl.trustStorePassword");
    }

    @Test
    void tradesOverTls13OnTheChosenProvider() throws Exception {
        LxClient client = connect(through(relay(Cert.VENUE.server()), trusting));

        List<CompletableFuture<OrderAck>> acks =
                Stream.generate(() -> client.placeAsync(RESTING)).limit(200).toList();

        assertThat(acks.stream().map(ack -> ack.join().orderId()))
                .doesNotHaveDuplicates()
                .hasSize(200);
        assertThat(tap.engine().getSession().getProtocol()).isEqualTo("TLSv1.3");
        assertThat(tap.engine() instanceof OpenSslEngine).isEqualTo(provider == Tls.Provider.BORINGSSL);
    }

    @Test
    void aTrustedCertificateForAnotherNameFailsBeforeAnythingIsSent() throws Exception {
        assertThat(refused(MISNAMED.server(), trusting)).hasMessageContaining("No subject alternative names matching");
    }

    @Test
    void aStrangersOrExpiredCertificateFails() throws Exception {
        assertThat(refused(STRANGER.server(), trusting)).hasMessageContaining("certification path");
        assertThat(refused(EXPIRED.server(), trusting)).hasMessageContaining("validity");
    }

    @Test
    void theJvmsTrustStoreIsTheDefaultAndABundleReplacesIt() throws Exception {
        refused(STRANGER.server(), base);
        System.setProperty(
                "javax.net.ssl.trustStore",
                Cert.OTHER_ROOT.pkcs12(dir, PASSWORD).toString());
        System.setProperty("javax.net.ssl.trustStorePassword", new String(PASSWORD));

        trades(STRANGER.server(), base);
        refused(Cert.OTHER_ROOT.issue("elsewhere.invalid", "EC").server(), base);
        refused(STRANGER.server(), trusting);
    }

    @Test
    void everyCertificateOfABundleIsTrusted() throws Exception {
        Tls both = base.trust(Cert.pem(dir, Cert.OTHER_ROOT.leaf(), Cert.ROOT.leaf()));

        trades(STRANGER.server(), both);
        trades(Cert.VENUE.server(), both);
    }

    @Test
    void tls12IsSpokenOnlyOnRequestAndOnlyWhenTheVenueHasNothingNewer() throws Exception {
        Tls older = trusting.minVersion(Tls.Version.TLS_1_2);

        refused(tls12(Cert.VENUE), trusting);
        assertThat(trades(tls12(Cert.VENUE), older).protocol()).isEqualTo("TLSv1.2");
        assertThat(trades(Cert.VENUE.server(), older).protocol()).isEqualTo("TLSv1.3");
        refused(tls12(MISNAMED), older);
        refused(tls12(Cert.VENUE), older.pins(STRANGER.pin()));
    }

    @Test
    void onlyListedCiphersAreAgreed() throws Exception {
        Tls older = trusting.minVersion(Tls.Version.TLS_1_2);
        String cbc = "TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA";

        assertThat(trades(
                                Cert.VENUE.server(),
                                older.ciphers("ECDHE-RSA-AES128-GCM-SHA256:ECDHE-ECDSA-CHACHA20-POLY1305"))
                        .suite())
                .isEqualTo("TLS_ECDHE_ECDSA_WITH_CHACHA20_POLY1305_SHA256");
        assertThat(trades(offering(cbc), older.ciphers(cbc)).suite()).isEqualTo(cbc);
        refused(offering(cbc), older);
        refused(offering("TLS_AES_128_GCM_SHA256"), older.ciphers(cbc));
    }

    @Test
    void aChoiceAmongTls13CiphersIsKeptOrRefusedButNeverIgnored() throws Exception {
        String suite = "TLS_CHACHA20_POLY1305_SHA256";
        Tls one = trusting.ciphers(suite);

        if (provider == Tls.Provider.BORINGSSL) {
            assertThatIllegalArgumentException()
                    .isThrownBy(through(relay(Cert.VENUE.server()), one)::connect)
                    .withMessageContainingAll("BORINGSSL", suite);
            one = one.provider(Tls.Provider.AUTOMATIC);
        }
        assertThat(trades(Cert.VENUE.server(), one).suite()).isEqualTo(suite);
        refused(offering("TLS_AES_128_GCM_SHA256"), one);
    }

    @Test
    void aPinMayNameAnyKeyOfTheVerifiedChain() throws Exception {
        for (Cert pinned : List.of(Cert.VENUE, Cert.ISSUER, Cert.ROOT)) {
            trades(Cert.VENUE.server(), trusting.pins(STRANGER.pin(), pinned.pin()));
        }
    }

    @Test
    void aPinnedCertificateThatIsMerelySentDoesNotCount() throws Exception {
        Cert padded = Cert.VENUE.alsoSending(Cert.OTHER_ROOT);
        Tls both = base.trust(Cert.pem(dir, Cert.OTHER_ROOT.leaf(), Cert.ROOT.leaf()));

        trades(padded.server(), both);
        assertThat(refused(padded.server(), both.pins(Cert.OTHER_ROOT.pin())))
                .hasMessageContainingAll("no pin matches", Cert.VENUE.pin(), Cert.ISSUER.pin(), Cert.ROOT.pin())
                .hasMessageNotContaining(Cert.OTHER_ROOT.pin());
    }

    @Test
    void aPinDoesNotStandInForTheOtherChecks() throws Exception {
        for (Cert shown : List.of(MISNAMED, STRANGER, EXPIRED)) {
            refused(shown.server(), trusting.pins(shown.pin()));
        }
    }

    @Test
    void withoutTheHostCheckTheChainStillCountsAndAPinMustBeTheLeafs() throws Exception {
        Tls anyName = trusting.insecureSkipHostVerification();

        trades(MISNAMED.server(), anyName);
        refused(STRANGER.server(), anyName);
        trades(MISNAMED.server(), anyName.pins(MISNAMED.pin()));
        refused(MISNAMED.server(), anyName.pins(Cert.ISSUER.pin()));
    }

    @Test
    void withoutVerificationAPinMustBeTheLeafs() throws Exception {
        Tls anyone = base.insecureSkipPeerVerification();

        trades(MISNAMED.server(), anyone);
        trades(STRANGER.server(), anyone.pins(STRANGER.pin()));
        assertThat(refused(STRANGER.alsoSending(Cert.VENUE).server(), anyone.pins(Cert.VENUE.pin())))
                .hasMessageEndingWith("own key: " + STRANGER.pin());
    }

    @Test
    void showsItsCertificateFromPemOrPkcs12() throws Exception {
        for (Cert client : List.of(Cert.CLIENT, Cert.RSA_CLIENT)) {
            Path key = Cert.pem(dir, new JcaPKCS8Generator(client.keys().getPrivate(), null));

            trades(mutual(Cert.VENUE.server()), trusting.identity(client.chainFile(dir), key));
            trades(
                    mutual(tls12(Cert.VENUE)),
                    trusting.minVersion(Tls.Version.TLS_1_2).identityPkcs12(client.pkcs12(dir, PASSWORD), PASSWORD));
        }
    }

    @Test
    void aVenueThatNeedsACertificateHearsNothingWithoutOne() throws Exception {
        Relay relay = relay(mutual(Cert.VENUE.server()));

        LxException failure = catchThrowableOfType(LxException.class, through(relay, trusting)::connect);

        // In TLS 1.3 the client finishes first, so the venue's alert races with the reset of what the client sent next.
        assertThat(failure.code()).isIn(ErrorCode.TLS_ERROR, ErrorCode.CONNECTION_LOST);
        assertThat(relay.bytesFromClients()).isZero();
    }

    @Test
    void connectsAgainAfterALoss() throws Exception {
        LxClient client = connect(through(relay(Cert.VENUE.server()), trusting.pins(Cert.ROOT.pin())));

        venue.faults().dropConnections();
        passBackoffsUntil(client, () -> heard.connects.size() == 2);

        assertThat(client.place(RESTING).orderId()).isNotNull();
    }

    private static SSLServerSocket tls12(Cert shown) throws Exception {
        SSLServerSocket server = shown.server();
        server.setEnabledProtocols(new String[] {"TLSv1.2"});
        return server;
    }

    private static SSLServerSocket offering(String suite) throws Exception {
        SSLServerSocket server = Cert.VENUE.server();
        server.setEnabledCipherSuites(new String[] {suite});
        return server;
    }

    private static SSLServerSocket mutual(SSLServerSocket server) {
        server.setNeedClientAuth(true);
        return server;
    }

    private Relay relay(SSLServerSocket server) throws Exception {
        return own(new Relay(server, venue.url()));
    }

    private ClientBuilder through(Relay relay, Tls tls) {
        return to(relay.url("wss")).transport(tap).tls(tls);
    }

    private record Agreed(String protocol, String suite) {}

    private Agreed trades(SSLServerSocket server, Tls tls) throws Exception {
        // A venue of its own, since one allows a key only three connections and learns late that one has closed.
        Sandbox fresh = venue();
        try (LxClient client = through(own(new Relay(server, fresh.url())), tls).connect()) {
            client.place(RESTING);
            assertThat(fresh.orders()).hasSize(1);
            SSLSession session = tap.engine().getSession();
            return new Agreed(session.getProtocol(), session.getCipherSuite());
        }
    }

    private LxException refused(SSLServerSocket server, Tls tls) throws Exception {
        Relay relay = relay(server);

        LxException failure = catchThrowableOfType(LxException.class, () -> connect(through(relay, tls)));

        assertThat(failure).isNotNull();
        assertThat(failure.code()).as(failure.getMessage()).isEqualTo(ErrorCode.TLS_ERROR);
        assertThat(relay.bytesFromClients()).isZero();
        assertThat(venue.upgradeAttempts()).isZero();
        return failure;
    }
}
