package io.lxdesk.system;

import io.netty.util.NetUtil;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigInteger;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.MessageDigest;
import java.security.Principal;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Base64;
import java.util.Date;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLServerSocket;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509ExtendedKeyManager;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.cert.X509v3CertificateBuilder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.openssl.jcajce.JcaPEMWriter;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/** A key and the certificates that go with it, made for a test. */
record Cert(KeyPair keys, List<X509Certificate> chain) {
    private static final AtomicLong SERIAL = new AtomicLong();
    private static final Date START = Date.from(Instant.parse("2001-01-01T00:00:00Z"));
    private static final Date PAST = Date.from(Instant.parse("2002-01-01T00:00:00Z"));
    private static final Date FUTURE = Date.from(Instant.parse("2999-01-01T00:00:00Z"));

    static final Cert ROOT = make(null, "root", "EC", true, FUTURE);
    static final Cert ISSUER = make(ROOT, "issuer", "EC", true, FUTURE);
    static final Cert OTHER_ROOT = make(null, "other-root", "EC", true, FUTURE);
    static final Cert VENUE = ISSUER.issue("127.0.0.1", "EC");
    static final Cert CLIENT = ISSUER.issue("desk.invalid", "EC");
    static final Cert RSA_CLIENT = ISSUER.issue("desk.invalid", "RSA");

    Cert issue(String host, String algorithm) {
        return make(this, host, algorithm, false, FUTURE);
    }

    Cert issueExpired(String host) {
        return make(this, host, "EC", false, PAST);
    }

    /** The same, but it also sends a certificate that has nothing to do with it. */
    Cert alsoSending(Cert other) {
        return new Cert(
                keys, Stream.concat(chain.stream(), Stream.of(other.leaf())).toList());
    }

    X509Certificate leaf() {
        return chain.get(0);
    }

    String pin() throws GeneralSecurityException {
        byte[] hash =
                MessageDigest.getInstance("SHA-256").digest(keys.getPublic().getEncoded());
        return "sha256/" + Base64.getEncoder().encodeToString(hash);
    }

    Path chainFile(Path dir) throws IOException {
        return pem(dir, chain.toArray());
    }

    Path pkcs12(Path dir, char[] password) throws IOException, GeneralSecurityException {
        KeyStore store = KeyStore.getInstance("PKCS12");
        store.load(null, null);
        store.setKeyEntry("key", keys.getPrivate(), password, chain.toArray(X509Certificate[]::new));
        Path file = Files.createTempFile(dir, "tls", ".p12");
        try (OutputStream out = Files.newOutputStream(file)) {
            store.store(out, password);
        }
        return file;
    }

    static Path pem(Path dir, Object... blocks) throws IOException {
        Path file = Files.createTempFile(dir, "tls", ".pem");
        try (JcaPEMWriter out = new JcaPEMWriter(Files.newBufferedWriter(file))) {
            for (Object block : blocks) {
                out.writeObject(block);
            }
        }
        return file;
    }

    /** An unbound server that shows this chain as it is, and trusts clients under {@link #ROOT}. */
    SSLServerSocket server() throws IOException, GeneralSecurityException {
        KeyStore roots = KeyStore.getInstance("PKCS12");
        roots.load(null, null);
        roots.setCertificateEntry("root", ROOT.leaf());
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(roots);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(new KeyManager[] {new Shown(this)}, trust.getTrustManagers(), null);
        return (SSLServerSocket) context.getServerSocketFactory().createServerSocket();
    }

    private static Cert make(Cert issuer, String name, String algorithm, boolean authority, Date end) {
        try {
            KeyPairGenerator generator = KeyPairGenerator.getInstance(algorithm);
            generator.initialize(algorithm.equals("RSA") ? 2048 : algorithm.equals("EC") ? 256 : 255);
            KeyPair keys = generator.generateKeyPair();
            X500Name subject = new X500Name("O=" + name);
            X509v3CertificateBuilder builder = new JcaX509v3CertificateBuilder(
                            issuer == null
                                    ? subject
                                    : X500Name.getInstance(issuer.leaf()
                                            .getSubjectX500Principal()
                                            .getEncoded()),
                            BigInteger.valueOf(SERIAL.incrementAndGet()),
                            START,
                            end,
                            subject,
                            keys.getPublic())
                    .addExtension(Extension.basicConstraints, true, new BasicConstraints(authority));
            if (!authority) {
                int kind = NetUtil.isValidIpV4Address(name) ? GeneralName.iPAddress : GeneralName.dNSName;
                builder.addExtension(
                        Extension.subjectAlternativeName, false, new GeneralNames(new GeneralName(kind, name)));
            }
            PrivateKey signer = (issuer == null ? keys : issuer.keys).getPrivate();
            X509Certificate made = new JcaX509CertificateConverter()
                    .getCertificate(builder.build(new JcaContentSignerBuilder("SHA256withECDSA").build(signer)));
            // As is usual, a chain leaves its root out.
            boolean underRoot = issuer == null
                    || issuer.leaf()
                            .getIssuerX500Principal()
                            .equals(issuer.leaf().getSubjectX500Principal());
            return new Cert(keys, underRoot ? List.of(made) : List.of(made, issuer.leaf()));
        } catch (IOException | GeneralSecurityException | OperatorCreationException e) {
            throw new IllegalStateException(e);
        }
    }

    private static final class Shown extends X509ExtendedKeyManager {
        private final Cert cert;

        Shown(Cert cert) {
            this.cert = cert;
        }

        @Override
        public String chooseServerAlias(String type, Principal[] issuers, Socket socket) {
            return type.equals(cert.keys.getPublic().getAlgorithm()) ? "key" : null;
        }

        @Override
        public X509Certificate[] getCertificateChain(String alias) {
            return cert.chain.toArray(X509Certificate[]::new);
        }

        @Override
        public PrivateKey getPrivateKey(String alias) {
            return cert.keys.getPrivate();
        }

        @Override
        public String[] getServerAliases(String type, Principal[] issuers) {
            return null;
        }

        @Override
        public String[] getClientAliases(String type, Principal[] issuers) {
            return null;
        }

        @Override
        public String chooseClientAlias(String[] types, Principal[] issuers, Socket socket) {
            return null;
        }
    }
}
