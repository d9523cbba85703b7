package io.lxdesk.testing;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.util.List;
import java.util.stream.Stream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/**
 * A self-signed certificate and its key, made by {@code openssl}, as the files that servers read. For tests, on any
 * thread.
 */
public record TestCertificate(Path pem, Path key, Path pkcs12) {
    /** That of the PKCS#12 file. */
    public static final String PASSWORD = "canary-p12";

    /** Makes one for a name such as {@code IP:127.0.0.1} or {@code DNS:desk.invalid}. */
    public static TestCertificate make(Path parent, String altName) throws IOException {
        String openssl = Programs.find("openssl", List.of())
                .orElseGet(() -> Programs.missing("openssl is not installed"))
                .toString();
        Path home = Files.createTempDirectory(parent, "tls");
        for (String arguments : List.of(
                "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem -out cert.pem -days 2"
                        + " -subj /O=" + home.getFileName() + " -addext subjectAltName=" + altName,
                "pkcs12 -export -in cert.pem -inkey key.pem -out both.p12 -passout pass:" + PASSWORD)) {
            Programs.run(
                    home,
                    Stream.concat(Stream.of(openssl), Stream.of(arguments.split(" ")))
                            .toList());
        }
        return new TestCertificate(home.resolve("cert.pem"), home.resolve("key.pem"), home.resolve("both.p12"));
    }

    /** A context that shows this certificate, and trusts only the other. */
    public SSLContext trusting(TestCertificate peer) throws IOException, GeneralSecurityException {
        KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        keys.init(KeyStore.getInstance(pkcs12.toFile(), PASSWORD.toCharArray()), PASSWORD.toCharArray());
        KeyStore roots = KeyStore.getInstance("PKCS12");
        roots.load(null, null);
        try (InputStream in = Files.newInputStream(peer.pem)) {
            roots.setCertificateEntry(
                    "peer", CertificateFactory.getInstance("X.509").generateCertificate(in));
        }
        TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(roots);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
        return context;
    }
}
