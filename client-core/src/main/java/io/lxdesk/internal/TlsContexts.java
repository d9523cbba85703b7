package io.lxdesk.internal;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import io.lxdesk.Tls;
import io.netty.handler.ssl.OpenSsl;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Turns TLS settings into the context that a client's sockets share. */
final class TlsContexts {
    private TlsContexts() {}

    /** Throws {@link IllegalArgumentException} for settings that contradict each other. */
    static SslContext create(TlsSettings tls) {
        if (!tls.verifyPeer && !tls.trusted.isEmpty()) {
            throw new IllegalArgumentException("tls: trust has no effect with insecureSkipPeerVerification");
        }
        List<String> suites = CipherSuites.offered(tls);
        SslContextBuilder builder = SslContextBuilder.forClient()
                .sslProvider(provider(tls.provider, suites))
                .protocols(CipherSuites.protocols(suites))
                .ciphers(suites)
                .endpointIdentificationAlgorithm(tls.verifyPeer && tls.verifyHost ? "HTTPS" : null);
        if (tls.identity != null) {
            builder.keyManager(
                    tls.identity.getPrivateKey(),
                    Arrays.stream(tls.identity.getCertificateChain())
                            .map(X509Certificate.class::cast)
                            .toList());
        }
        try {
            return builder.trustManager(new PeerCheck(tls)).build();
        } catch (GeneralSecurityException | IOException e) {
            throw new LxException(ErrorCode.TLS_ERROR, "TLS cannot be set up: " + e.getMessage(), e);
        }
    }

    private static SslProvider provider(Tls.Provider wanted, List<String> suites) {
        if (wanted == Tls.Provider.JDK) {
            return SslProvider.JDK;
        }
        Optional<String> obstacle = OpenSsl.isAvailable() && "BoringSSL".equals(OpenSsl.versionString())
                ? CipherSuites.beyondBoringSsl(suites)
                : Optional.of("netty-tcnative-boringssl-static is not on the class path, or does not load here");
        if (obstacle.isPresent() && wanted == Tls.Provider.BORINGSSL) {
            throw new IllegalArgumentException(
                    "tls: provider BORINGSSL cannot be used: " + obstacle.get(), OpenSsl.unavailabilityCause());
        }
        return obstacle.isPresent() ? SslProvider.JDK : SslProvider.OPENSSL;
    }
}
