package io.lxdesk.threshold.internal.net;

import java.io.IOException;
import java.net.Socket;
import java.security.GeneralSecurityException;
import java.security.Principal;
import java.security.PrivateKey;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.List;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.TrustManager;
import javax.net.ssl.X509ExtendedKeyManager;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;

/** Makes TLS 1.3 engines that know peers by their keys alone. No authority, name or date comes into it. */
final class Tls {
    private final KeyManager[] keys;
    private final SSLContext serverContext;

    /** Without an identity it can only dial. */
    Tls(@Nullable IdentityKey identity) {
        try {
            this.keys = identity == null
                    ? new KeyManager[0]
                    : new KeyManager[] {new OwnKey(identity.privateKey(), identity.certificate())};
        } catch (GeneralSecurityException | IOException e) {
            throw new IllegalStateException("this JVM cannot use an Ed25519 identity", e);
        }
        this.serverContext = context(null);
    }

    /** A context for each connection, so that no session is resumed and each has fresh keys. */
    SSLEngine dialling(String expectedPin) {
        SSLEngine engine = engine(context(expectedPin));
        engine.setUseClientMode(true);
        return engine;
    }

    /** Takes any key that the caller proves it holds, or none. The listener then decides what that key may do. */
    SSLEngine listening() {
        SSLEngine engine = engine(serverContext);
        engine.setUseClientMode(false);
        engine.setWantClientAuth(true);
        return engine;
    }

    /** Empty if the peer proved no identity. */
    static String peerOf(SSLEngine engine) {
        try {
            return IdentityKey.pinOf(engine.getSession().getPeerCertificates()[0]);
        } catch (SSLPeerUnverifiedException e) {
            return "";
        }
    }

    private static SSLEngine engine(SSLContext context) {
        SSLEngine engine = context.createSSLEngine();
        engine.setEnabledProtocols(new String[] {"TLSv1.3"});
        return engine;
    }

    private SSLContext context(@Nullable String serverPin) {
        try {
            SSLContext context = SSLContext.getInstance("TLSv1.3");
            context.init(keys, new TrustManager[] {new Pinned(serverPin)}, null);
            return context;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this JVM has no TLS 1.3", e);
        }
    }

    private record Pinned(@Nullable String serverPin) implements X509TrustManager {
        @Override
        public void checkClientTrusted(X509Certificate[] chain, String authType) throws CertificateException {
            if (IdentityKey.pinOf(chain[0]).isEmpty()) {
                throw new CertificateException("an identity is an Ed25519 key");
            }
        }

        @Override
        public void checkServerTrusted(X509Certificate[] chain, String authType) throws CertificateException {
            if (!IdentityKey.pinOf(chain[0]).equals(serverPin)) {
                throw new CertificateException("it does not have the pinned identity");
            }
        }

        @Override
        public X509Certificate[] getAcceptedIssuers() {
            return new X509Certificate[0];
        }
    }

    private static final class OwnKey extends X509ExtendedKeyManager {
        private static final String ALIAS = "identity";

        private final PrivateKey key;
        private final X509Certificate certificate;

        OwnKey(PrivateKey key, X509Certificate certificate) {
            this.key = key;
            this.certificate = certificate;
        }

        private @Nullable String aliasFor(String... keyTypes) {
            return List.of(keyTypes).contains(key.getAlgorithm()) ? ALIAS : null;
        }

        @Override
        public @Nullable String chooseEngineClientAlias(String[] keyTypes, Principal[] issuers, SSLEngine engine) {
            return aliasFor(keyTypes);
        }

        @Override
        public @Nullable String chooseEngineServerAlias(String keyType, Principal[] issuers, SSLEngine engine) {
            return aliasFor(keyType);
        }

        @Override
        public @Nullable String chooseClientAlias(String[] keyTypes, Principal[] issuers, Socket socket) {
            return aliasFor(keyTypes);
        }

        @Override
        public @Nullable String chooseServerAlias(String keyType, Principal[] issuers, Socket socket) {
            return aliasFor(keyType);
        }

        @Override
        public String[] getClientAliases(String keyType, Principal[] issuers) {
            return new String[] {ALIAS};
        }

        @Override
        public String[] getServerAliases(String keyType, Principal[] issuers) {
            return new String[] {ALIAS};
        }

        @Override
        public X509Certificate[] getCertificateChain(String alias) {
            return new X509Certificate[] {certificate};
        }

        @Override
        public PrivateKey getPrivateKey(String alias) {
            return key;
        }
    }
}
