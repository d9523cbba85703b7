package io.lxdesk.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.lxdesk.Credentials;
import io.lxdesk.sandbox.Sandbox;
import java.io.IOException;
import java.time.Duration;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Logins, the proxy and the other settings of the way to a venue. */
class LinkTest extends Terminal {
    private static final String BALANCES = "balances --config @/desk.yaml";

    @Test
    void logsInWithATokenOrAnEd25519Key() throws IOException {
        write("login.key", "07".repeat(32));
        String publicKey = HexFormat.of()
                .formatHex(Credentials.ed25519(dir.resolve("login.key")).publicKey());
        try (Sandbox venue = Sandbox.builder().ed25519Key(publicKey).start()) {
            String token = venue.issueToken(Duration.ofHours(1));
            environment = Map.of("LX_API_TOKEN", token);
            run("balances --allow-cleartext-credentials --url " + venue.url()).exits(0);
            desk(venue, "credentials: {tokenEnv: LX_API_TOKEN}");
            run(BALANCES).exits(0);
            desk(venue, "credentials: {ed25519KeyFile: login.key}");
            run(BALANCES).exits(0);
            assertThat(venue.received()).anyMatch(text -> text.contains(publicKey));

            environment = Map.of("LX_API_TOKEN", "canary");
            run("balances --url " + venue.url()).isOneLineSaying(2, "LX_API_TOKEN: the token is not a JWT");
            environment = Map.of("LX_API_TOKEN", token, "LX_API_KEY", "canary");
            run("balances --url " + venue.url()).isOneLineSaying(2, "set either LX_API_TOKEN");
        }
    }

    @Test
    void goesThroughAProxyWithItsLogin() throws IOException {
        environment = Map.of("PROXY_USER", "me", "PROXY_PASSWORD", "canary");
        try (Sandbox venue = Sandbox.builder().start();
                Relay proxy = Relay.proxy(venue)) {
            desk(venue, """
                    proxy: {url: 'http://%s', userEnv: PROXY_USER, passwordEnv: PROXY_PASSWORD}
                    allowCleartextCredentials: true
                    client: {socketApi: nio, unknownOrderTimeout: 2m}
                    """.formatted(proxy.address()));

            run("markets --config @/desk.yaml").exits(0);
            assertThat(proxy.requests)
                    .singleElement()
                    .asString()
                    .contains(
                            venue.url().getAuthority(),
                            Base64.getEncoder().encodeToString("me:canary".getBytes(UTF_8)));
        }
    }

    // The guard judges the settings alone, so this name is never looked up.
    @Test
    void theCleartextGuardNamesTheFlagOrTheKey() throws IOException {
        run("balances --url ws://venue.invalid/").isOneLineSaying(2, "use TLS, or give --allow-cleartext-credentials");

        edit("desk.yaml", "[sandbox]", "['ws://venue.invalid/']");
        edit("desk.yaml", "# credentials", "credentials");
        run(BALANCES).isOneLineSaying(2, "use TLS, or set allowCleartextCredentials: true");
        run(BALANCES + " --allow-cleartext-credentials").isOneLineSaying(2, "goes only with --url");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            credentials: {tokenEnv: A_B, ed25519KeyFile: k} | line 2: credentials: give exactly one of
            credentials: {tokenEnv: A_B, apiSecretEnv: C_D} | credentials.apiSecretEnv: key 'apiKeyEnv' must be given
            credentials: {tokenEnv: canary.a.b}             | credentials.tokenEnv: expected the name
            credentials: {tokenEnv: LX_API_KEY}             | credentials.tokenEnv: the token is not a JWT
            credentials: {ed25519KeyFile: 0xcanary}         | credentials.ed25519KeyFile: the file cannot be read
            credentials: {ed25519KeyFile: orders.csv}       | no Ed25519 private key
            tls: {pin: [a]}                                 | unknown key 'pin'; the nearest valid key is 'pins'
            tls: {pins: [canary]}                           | tls.pins
            tls: {key: k}                                   | tls.key: key 'certificate' must be given
            tls: {certificate: orders.csv, key: canary}     | tls.key: the file cannot be read
            tls: {certificate: c, key: k, pkcs12: p}        | give either certificate and key, or pkcs12
            tls: {passwordEnv: A_B}                         | tls.passwordEnv: key 'pkcs12' must be given
            tls: {minVersion: 1.1}                          | tls.minVersion: expected 1.2 or 1.3
            tls: {minVersion: 1.2}                          | tls is set, but no endpoint
            proxy: {url: 'http://me:canary@127.0.0.1:1'}    | set proxy.userEnv and proxy.passwordEnv instead
            proxy: {url: 'http://127.0.0.1:1', userEnv: A_B} | proxy.userEnv: key 'passwordEnv' must be given
            allowCleartextCredentials: perhaps              | allowCleartextCredentials: expected true or false
            client: {rateBudget: {orders: 0}}               | client.rateBudget: orders must be from 1
            client: {socketApi: fast}                       | client.socketApi: 'fast' is not one of
            client: {staleAfter: 0s}                        | client.staleAfter
            """)
    void aBadSettingIsNamedAndNoSecretShown(String setting, String message) throws IOException {
        try (Sandbox venue = Sandbox.builder().start()) {
            desk(venue, setting);

            run(BALANCES).isOneLineSaying(2, message);
            assertThat(venue.upgradeAttempts()).isZero();
        }
    }

    private void desk(Sandbox venue, String settings) throws IOException {
        write("desk.yaml", "endpoints: [" + venue.url() + "]\n" + settings);
    }
}
