package io.lxdesk.internal;

import io.lxdesk.Tls;
import io.netty.handler.ssl.CipherSuiteConverter;
import io.netty.handler.ssl.OpenSsl;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;

/** Cipher suites, by their JSSE names. */
public final class CipherSuites {
    private static final List<String> TLS_13 =
            List.of("TLS_AES_128_GCM_SHA256", "TLS_AES_256_GCM_SHA384", "TLS_CHACHA20_POLY1305_SHA256");

    /** Netty's own defaults include CBC and RSA key exchange. */
    private static final List<String> TLS_12 = List.of(
            "TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256",
            "TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256",
            "TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384",
            "TLS_ECDHE_RSA_WITH_AES_256_GCM_SHA384",
            "TLS_ECDHE_ECDSA_WITH_CHACHA20_POLY1305_SHA256",
            "TLS_ECDHE_RSA_WITH_CHACHA20_POLY1305_SHA256");

    private CipherSuites() {}

    public static List<String> parse(String list) {
        List<String> permitted = permitted();
        List<String> suites = Arrays.stream(list.split("[:,\\s]+"))
                .filter(name -> !name.isEmpty())
                .map(name -> find(name, permitted))
                .distinct()
                .toList();
        if (suites.isEmpty()) {
            throw new IllegalArgumentException("ciphers must name a cipher suite");
        }
        return suites;
    }

    private static String find(String name, List<String> permitted) {
        return permitted.stream()
                .filter(suite -> name.equals(suite) || name.equals(CipherSuiteConverter.toOpenSsl(suite, false)))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "ciphers: " + name + " is not the name of a cipher suite that this JVM permits"));
    }

    /** The JVM's security policy decides, so that BoringSSL allows nothing that the JDK would not. */
    private static List<String> permitted() {
        try {
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, new TrustManager[0], null);
            return Arrays.stream(context.getSupportedSSLParameters().getCipherSuites())
                    .filter(suite -> !suite.endsWith("_SCSV"))
                    .toList();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this JVM has no TLS", e);
        }
    }

    static List<String> offered(TlsSettings tls) {
        boolean only13 = tls.minVersion == Tls.Version.TLS_1_3;
        if (tls.ciphers.isEmpty()) {
            return Stream.concat(TLS_13.stream(), only13 ? Stream.empty() : TLS_12.stream())
                    .filter(permitted()::contains)
                    .toList();
        }
        for (String suite : tls.ciphers) {
            if (only13 && !TLS_13.contains(suite)) {
                throw new IllegalArgumentException("ciphers: " + bothNames(suite) + " needs minVersion TLS_1_2");
            }
        }
        return tls.ciphers;
    }

    static List<String> protocols(List<String> suites) {
        return suites.stream()
                .map(suite -> TLS_13.contains(suite) ? "TLSv1.3" : "TLSv1.2")
                .distinct()
                .toList();
    }

    /** Why BoringSSL, which must be loaded, cannot offer exactly these suites. */
    static Optional<String> beyondBoringSsl(List<String> suites) {
        List<String> of13 = suites.stream().filter(TLS_13::contains).toList();
        if (!of13.isEmpty() && of13.size() < TLS_13.size()) {
            return Optional.of("it offers all TLS 1.3 cipher suites or none, and cannot keep to " + of13);
        }
        return suites.stream()
                .filter(suite -> !TLS_13.contains(suite) && !OpenSsl.isCipherSuiteAvailable(suite))
                .findFirst()
                .map(suite -> "it lacks the cipher suite " + bothNames(suite));
    }

    private static String bothNames(String suite) {
        return suite + " (" + CipherSuiteConverter.toOpenSsl(suite, false) + ")";
    }
}
