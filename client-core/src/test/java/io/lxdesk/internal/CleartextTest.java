package io.lxdesk.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.lxdesk.Credentials;
import io.lxdesk.signing.LocalKeyWallet;
import java.net.InetAddress;
import java.net.URI;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The guard as a function of the settings. Nothing here looks up a name or opens a socket. */
class CleartextTest {
    @ParameterizedTest
    @CsvSource({
        "ws://venue.invalid, , key, credentials",
        "ws://venue.invalid, , wallet, signed orders",
        "ws://venue.invalid?t=canary, , , query",
        "ws://venue.invalid, , , ",
        "ws://192.0.2.1, , key, credentials",
        "ws://0.0.0.0, , key, credentials",
        "ws://[2001:db8::1], , key, credentials",
        "ws://localhost.invalid, , key, credentials",
        "ws://127.0.0.1.invalid, , key, credentials",
        "ws://127.0.0.1, , key, ",
        "ws://127.9.9.9, , key, ",
        "ws://[::1], , key, ",
        "ws://LocalHost, , key, ",
        "wss://venue.invalid?t=canary, , key wallet, ",
        "wss://venue.invalid, , key anyPeer, not authenticated",
        "wss://venue.invalid, , key anyHost, not authenticated",
        "wss://venue.invalid, , key anyPeer pin, ",
        "wss://venue.invalid, , key anyHost pin, ",
        "ws://venue.invalid, , key pin, credentials",
        "wss://localhost, , key anyPeer, ",
        "ws://127.0.0.1, proxy.invalid, key, through proxy",
        "ws://127.0.0.1, localhost, key login, ",
        "ws://venue.invalid, localhost, key, credentials",
        "wss://venue.invalid, proxy.invalid, key, ",
        "wss://venue.invalid, proxy.invalid, login, its password"
    })
    void refusesWhatWouldExposeASecretUnlessAllowed(String url, String proxy, String flags, String refusal) {
        Settings settings = settings(proxy, flags);
        Runnable check = () -> Cleartext.check(settings, URI.create(url), url.startsWith("wss"));

        assertJudged(settings, check, refusal);
    }

    @ParameterizedTest
    @CsvSource({
        "ws://localhost, , key, 127.0.0.1, ",
        "ws://localhost, , key, 192.0.2.1, resolves to 192.0.2.1",
        "ws://localhost, , , 192.0.2.1, ",
        "wss://localhost, , key, 192.0.2.1, ",
        "ws://127.0.0.1, localhost, key, 192.0.2.1, resolves to 192.0.2.1",
        "wss://venue.invalid, localhost, login, 192.0.2.1, resolves to 192.0.2.1"
    })
    void checksWhereLocalhostReallyIs(String url, String proxy, String flags, String literal, String refusal)
            throws Exception {
        Settings settings = settings(proxy, flags);
        InetAddress address = InetAddress.getByName(literal);
        Runnable check = () -> Cleartext.checkResolved(settings, URI.create(url), url.startsWith("wss"), address);

        assertJudged(settings, check, refusal);
    }

    private static void assertJudged(Settings settings, Runnable check, String refusal) {
        if (refusal != null) {
            assertThat(catchThrowable(check::run))
                    .hasMessageContainingAll(refusal, "ClientBuilder.allowCleartextCredentials()")
                    .hasMessageNotContaining("canary");
            settings.allowCleartextCredentials = true;
        }
        assertThat(catchThrowable(check::run)).isNull();
    }

    private static Settings settings(String proxy, String flags) {
        Set<String> has = flags == null ? Set.of() : Set.of(flags.split(" "));
        Settings settings = new Settings();
        settings.credentials = has.contains("key") ? Credentials.apiKey("canary", "canary") : null;
        settings.wallet = has.contains("wallet") ? LocalKeyWallet.fromHex("11".repeat(32)) : null;
        settings.tls = new TlsSettings();
        settings.tls.verifyPeer = !has.contains("anyPeer");
        settings.tls.verifyHost = !has.contains("anyHost");
        settings.tls.pins = has.contains("pin") ? Set.of("a pin") : Set.of();
        if (proxy != null) {
            Proxy open = Proxy.of("http://" + proxy + ":3128");
            settings.proxy = has.contains("login") ? open.withLogin("desk", "canary") : open;
        }
        return settings;
    }
}
