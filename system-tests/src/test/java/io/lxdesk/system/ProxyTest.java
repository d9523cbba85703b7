package io.lxdesk.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.awaitility.Awaitility.await;

import io.lxdesk.ClientBuilder;
import io.lxdesk.ErrorCode;
import io.lxdesk.LxClient;
import io.lxdesk.LxException;
import io.lxdesk.Tls;
import io.lxdesk.sandbox.Sandbox;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The venue's name here exists only at the test's proxy. */
class ProxyTest extends Desk {
    private static final URI PLAIN = URI.create("ws://venue.invalid/rpc/ws");
    private static final URI SECURE = URI.create("wss://venue.invalid/rpc/ws");
    private static final Cert NAMED = Cert.ISSUER.issue("venue.invalid", "EC");

    private final Tap tap = new Tap();

    @ParameterizedTest
    @ValueSource(strings = {"http", "socks5", "socks4a"})
    void tradesThroughATunnelThatLeavesNothingInThePipeline(String scheme) throws Exception {
        Sandbox venue = venue();
        LoopbackProxy proxy = own(new LoopbackProxy(scheme, venue.url()));
        LxClient client =
                connect(to(PLAIN).proxy(proxy.url()).allowCleartextCredentials().transport(tap));

        client.place(RESTING);
        venue.faults().dropConnections();
        passBackoffsUntil(client, () -> heard.connects.size() == 2);
        client.place(RESTING);

        assertThat(venue.orders()).hasSize(2);
        assertThat(proxy.targets).containsExactly("venue.invalid:80", "venue.invalid:80");
        assertThat(tap.handlers()).containsExactly("Wire");
        assertThat(threads("lxdesk-resolve")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"http, JDK", "http, BORINGSSL", "socks5, JDK", "socks5, BORINGSSL"})
    void tlsRunsEndToEndAndChecksTheVenuesName(String scheme, Tls.Provider provider) throws Exception {
        Sandbox venue = venue();
        ClientBuilder builder =
                to(SECURE).transport(tap).tls(Tls.DEFAULT.provider(provider).trust(Cert.ROOT.chainFile(dir)));
        // This one's certificate is for the proxy's own address.
        Relay misnamed = own(new Relay(Cert.VENUE.server(), venue.url()));
        LoopbackProxy astray = own(new LoopbackProxy(scheme, misnamed.url("wss")));
        LoopbackProxy proxy = own(new LoopbackProxy(
                scheme, own(new Relay(NAMED.server(), venue.url())).url("wss")));

        assertRefused(builder.proxy(astray.url()), ErrorCode.TLS_ERROR, "venue.invalid");
        connect(builder.proxy(proxy.url())).place(RESTING);

        assertThat(misnamed.bytesFromClients()).isZero();
        assertThat(venue.orders()).hasSize(1);
        assertThat(proxy.targets).containsExactly("venue.invalid:443");
        assertThat(tap.handlers()).containsExactly("SslHandler", "Wire");
    }

    @ParameterizedTest
    @CsvSource({"http, 407", "socks5, status"})
    void logsInToTheProxyOrSaysWhyNot(String scheme, String status) throws Exception {
        Sandbox venue = venue();
        LoopbackProxy proxy = own(new LoopbackProxy(scheme, venue.url()));
        proxy.login = "desk:canary:right";
        String byName = proxy.url().replace("127.0.0.1", "localhost");

        assertRefused(
                to(venue).proxy(proxy.url()), ErrorCode.AUTHENTICATION_FAILED, "wants a user and password", status);
        assertRefused(
                to(venue).proxy(proxy.url(), "desk", "canary-wrong"),
                ErrorCode.AUTHENTICATION_FAILED,
                "refused the user and password",
                status);
        connect(to(venue).proxy(byName, "desk", "canary:right"));

        assertThat(proxy.targets).containsExactly(venue.url().getAuthority());
    }

    @ParameterizedTest
    @CsvSource({
        "http, REFUSING, refused the tunnel (status 403)",
        "socks5, REFUSING, refused the tunnel (status FORBIDDEN)",
        "socks4a, REFUSING, refused the tunnel (status REJECTED_OR_FAILED)",
        "http, HANGING_UP, closed the socket with no answer",
        "socks5, HANGING_UP, closed the socket with no answer"
    })
    void aRefusalNamesTheProxy(String scheme, LoopbackProxy.Mood mood, String message) throws Exception {
        Sandbox venue = venue();
        LoopbackProxy proxy = own(new LoopbackProxy(scheme, venue.url()));
        proxy.mood = mood;

        assertRefused(to(SECURE).proxy(proxy.url()), ErrorCode.CONNECTION_FAILED, proxy.url() + " " + message);
        assertRefused(to(venue).proxy(proxy.url()), ErrorCode.CONNECTION_FAILED, proxy.url() + " " + message);
        assertThat(venue.upgradeAttempts()).isZero();
    }

    @Test
    void aProxyThatIsDownIsNamedAndNotBypassed() throws Exception {
        Sandbox venue = venue();
        // Bound but not listening, so the port is ours and refuses.
        Socket holder = own(new Socket());
        holder.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
        String url = "http://127.0.0.1:" + holder.getLocalPort();

        assertRefused(to(venue).proxy(url), ErrorCode.CONNECTION_FAILED, url + " cannot be reached");
        assertThat(venue.upgradeAttempts()).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"http", "socks5"})
    void aSilentProxyTimesOutByName(String scheme) throws Exception {
        LoopbackProxy proxy = own(new LoopbackProxy(scheme, venue().url()));
        proxy.mood = LoopbackProxy.Mood.SILENT;
        CompletableFuture<LxClient> connecting =
                CompletableFuture.supplyAsync(to(SECURE).proxy(proxy.url())::connect);
        await().until(() -> !proxy.targets.isEmpty());

        clock.advance(Duration.ofMillis(4500));

        LxException failure = failure(connecting);
        assertThat(failure.code()).isEqualTo(ErrorCode.CONNECTION_TIMEOUT);
        assertThat(failure).hasMessageEndingWith(proxy.url() + " opened no tunnel within 4500 ms");
        await().until(proxy.sockets.get(0)::isClosed);
    }

    @Test
    void secretsForAVenueOffLoopbackAreRefusedBeforeAnySocket() throws Exception {
        LoopbackProxy proxy = own(new LoopbackProxy("http", venue().url()));
        ClientBuilder anonymous = LxClient.builder().clocks(clock, clock::nanos).proxy(proxy.url());

        for (ClientBuilder exposed : new ClientBuilder[] {
            to(PLAIN).proxy(proxy.url()),
            to(SECURE).proxy(proxy.url()).tls(Tls.DEFAULT.insecureSkipPeerVerification()),
            to(SECURE).proxy(proxy.url()).tls(Tls.DEFAULT.insecureSkipHostVerification()),
            anonymous.endpoint(PLAIN).wallet(WALLET, dir.resolve("nonces")),
            anonymous.endpoint(SECURE).endpoint(PLAIN + "?token=canary")
        }) {
            assertThatIllegalArgumentException()
                    .isThrownBy(exposed::connect)
                    .withMessageContaining("ClientBuilder.allowCleartextCredentials()")
                    .withMessageNotContaining("canary");
        }
        assertThat(proxy.sockets).isEmpty();
        assertThat(connect(anonymous.endpoint(PLAIN).poolSize(1)).poolStatus().active())
                .isOne();
    }

    @ParameterizedTest
    @CsvSource({
        "https://127.0.0.1:1, desk, canary",
        "127.0.0.1:1, desk, canary",
        "http://127.0.0.1, desk, canary",
        "http://127.0.0.1:1/canary, desk, canary",
        "http://desk:canary@127.0.0.1:1, desk, canary",
        "http://127.0.0.1:1, de:sk, canary",
        "http://127.0.0.1:1, '', canary",
        "socks5://127.0.0.1:1, desk, canary€",
        "socks4a://127.0.0.1:1, desk, canary"
    })
    void aBadSettingIsRefusedWithoutRepeatingIt(String url, String user, String password) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> LxClient.builder().proxy(url, user, password))
                .withMessageStartingWith("proxy")
                .withMessageNotContaining("canary");
    }

    private void assertRefused(ClientBuilder builder, ErrorCode code, String... words) {
        LxException failure = catchThrowableOfType(LxException.class, () -> connect(builder));
        assertThat(failure).hasMessageContainingAll(words).hasMessageNotContaining("canary");
        assertThat(failure.code()).isEqualTo(code);
    }
}
