package io.lxdesk.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxClient;
import io.lxdesk.LxException;
import io.lxdesk.OrderAck;
import io.lxdesk.sandbox.Sandbox;
import java.net.URI;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TlsTest extends Desk {
    private static final String PASSWORD = "changeit";

    @AfterEach
    void trustTheDefaultsAgain() {
        System.clearProperty("javax.net.ssl.trustStore");
        System.clearProperty("javax.net.ssl.trustStorePassword");
    }

    @Test
    void tradesOverTls() throws Exception {
        LxClient client = connect(to(secure(venue(), "ip:127.0.0.1", true)));

        List<CompletableFuture<OrderAck>> acks =
                Stream.generate(() -> client.placeAsync(RESTING)).limit(200).toList();

        assertThat(acks.stream().map(ack -> ack.join().orderId()))
                .doesNotHaveDuplicates()
                .hasSize(200);
    }

    @ParameterizedTest
    @CsvSource({"dns:elsewhere.invalid,true", "ip:127.0.0.1,false"})
    void aCertificateForAnotherNameOrFromAStrangerFailsBeforeAnyCredentialIsSent(String name, boolean trusted)
            throws Exception {
        Sandbox venue = venue();

        LxException refused = catchThrowableOfType(LxException.class, to(secure(venue, name, trusted))::connect);

        assertThat(refused.code()).isEqualTo(ErrorCode.TLS_ERROR);
        assertThat(venue.upgradeAttempts()).isZero();
    }

    private URI secure(Sandbox venue, String name, boolean trusted) throws Exception {
        Path store = dir.resolve("venue.p12");
        Jvm.Result made = Jvm.tool(
                dir,
                "keytool",
                "-genkeypair",
                "-keyalg",
                "EC",
                "-dname",
                "CN=venue",
                "-ext",
                "san=" + name,
                "-keystore",
                store.toString(),
                "-storepass",
                PASSWORD);
        assertThat(made.exitCode()).as(made.output()).isZero();
        if (trusted) {
            System.setProperty("javax.net.ssl.trustStore", store.toString());
            System.setProperty("javax.net.ssl.trustStorePassword", PASSWORD);
        }
        KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
        keys.init(KeyStore.getInstance(store.toFile(), PASSWORD.toCharArray()), PASSWORD.toCharArray());
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(keys.getKeyManagers(), null, null);
        return own(new Relay(tls.getServerSocketFactory().createServerSocket(), venue.url()))
                .url("wss");
    }
}
