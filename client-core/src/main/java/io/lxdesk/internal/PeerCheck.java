package io.lxdesk.internal;

import java.io.IOException;
import java.net.Socket;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertPathBuilder;
import java.security.cert.CertStore;
import java.security.cert.CertificateException;
import java.security.cert.CollectionCertStoreParameters;
import java.security.cert.PKIXBuilderParameters;
import java.security.cert.PKIXCertPathBuilderResult;
import java.security.cert.TrustAnchor;
import java.security.cert.X509CertSelector;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509ExtendedTrustManager;
import org.jspecify.annotations.Nullable;

/**
 * Judges the venue's certificates. Both TLS providers call it inside the handshake, so a stranger sees neither the
 * client's certificate nor a byte of data.
 */
final class PeerCheck extends X509ExtendedTrustManager {
    private final TlsSettings tls;

    /** The JDK's checks of the chain and the host's name; null if the peer is not verified. */
    private final @Nullable X509ExtendedTrustManager standard;

    PeerCheck(TlsSettings tls) throws GeneralSecurityException, IOException {
        this.tls = tls;
        this.standard = tls.verifyPeer ? standard(tls.trusted) : null;
    }

    private static X509ExtendedTrustManager standard(List<X509Certificate> trusted)
            throws GeneralSecurityException, IOException {
        KeyStore store = null;
        if (!trusted.isEmpty()) {
            store = KeyStore.getInstance("PKCS12");
            store.load(null, null);
            for (int i = 0; i < trusted.size(); i++) {
                store.setCertificateEntry("ca" + i, trusted.get(i));
            }
        }
        TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        factory.init(store);
        return Arrays.stream(factory.getTrustManagers())
                .filter(X509ExtendedTrustManager.class::isInstance)
                .map(X509ExtendedTrustManager.class::cast)
                .findFirst()
                .orElseThrow(() -> new GeneralSecurityException("this JVM has no trust manager that checks names"));
    }

    @Override
    public void checkServerTrusted(X509Certificate[] sent, String authType, SSLEngine engine)
            throws CertificateException {
        if (standard != null) {
            standard.checkServerTrusted(sent, authType, engine);
        }
        if (tls.pins.isEmpty() || tls.pins.contains(KeyPins.of(sent[0]))) {
            return;
        }
        // With the name unchecked, an issuer's pin would admit every customer of that issuer.
        boolean whole = tls.verifyPeer && tls.verifyHost;
        List<X509Certificate> chain = whole ? verifiedChain(sent) : List.of(sent[0]);
        if (chain.stream().map(KeyPins::of).noneMatch(tls.pins::contains)) {
            throw new CertificateException("no pin matches the venue's " + (whole ? "chain" : "own key") + ": "
                    + chain.stream().map(KeyPins::of).collect(Collectors.joining(", ")));
        }
    }

    /** A peer can send any certificate, a pinned one too, so only those that sign its way to a root count. */
    private List<X509Certificate> verifiedChain(X509Certificate[] sent) throws CertificateException {
        X509CertSelector leaf = new X509CertSelector();
        leaf.setCertificate(sent[0]);
        try {
            PKIXBuilderParameters parameters = new PKIXBuilderParameters(
                    Arrays.stream(getAcceptedIssuers())
                            .map(root -> new TrustAnchor(root, null))
                            .collect(Collectors.toSet()),
                    leaf);
            parameters.setRevocationEnabled(false);
            parameters.addCertStore(
                    CertStore.getInstance("Collection", new CollectionCertStoreParameters(List.of(sent))));
            PKIXCertPathBuilderResult built = (PKIXCertPathBuilderResult)
                    CertPathBuilder.getInstance("PKIX").build(parameters);
            return Stream.concat(
                            built.getCertPath().getCertificates().stream().map(X509Certificate.class::cast),
                            Stream.of(built.getTrustAnchor().getTrustedCert()))
                    .toList();
        } catch (GeneralSecurityException e) {
            throw new CertificateException("the venue has no verified chain to match pins with: " + e.getMessage(), e);
        }
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
        return standard == null ? new X509Certificate[0] : standard.getAcceptedIssuers();
    }

    @Override
    public void checkServerTrusted(X509Certificate[] sent, String authType) throws CertificateException {
        throw unused();
    }

    @Override
    public void checkServerTrusted(X509Certificate[] sent, String authType, Socket socket) throws CertificateException {
        throw unused();
    }

    @Override
    public void checkClientTrusted(X509Certificate[] sent, String authType) throws CertificateException {
        throw unused();
    }

    @Override
    public void checkClientTrusted(X509Certificate[] sent, String authType, Socket socket) throws CertificateException {
        throw unused();
    }

    @Override
    public void checkClientTrusted(X509Certificate[] sent, String authType, SSLEngine engine)
            throws CertificateException {
        throw unused();
    }

    private static CertificateException unused() {
        return new CertificateException("only a server can be checked, and only through its engine");
    }
}
