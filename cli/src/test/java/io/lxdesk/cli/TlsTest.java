package io.lxdesk.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.lxdesk.sandbox.Sandbox;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigInteger;
import java.nio.file.Files;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.MessageDigest;
import java.security.cert.Certificate;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Date;
import java.util.Map;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.bouncycastle.openssl.PKCS8Generator;
import org.bouncycastle.openssl.jcajce.JcaPEMWriter;
import org.bouncycastle.openssl.jcajce.JcaPKCS8Generator;
import org.bouncycastle.openssl.jcajce.JceOpenSSLPKCS8EncryptorBuilder;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** One self-signed certificate serves as the venue's, the desk's and their authority. */
class TlsTest extends Terminal {
    private static final char[] PASSWORD = "canary".toCharArray();

    private KeyStore store;
    private String pin;

    @BeforeEach
    void writeCertificateAndKey() throws Exception {
        KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
        generator.initialize(256);
        KeyPair pair = generator.generateKeyPair();
        X500Name name = new X500Name("CN=test");
        X509Certificate certificate = new JcaX509CertificateConverter()
                .getCertificate(new JcaX509v3CertificateBuilder(
                                name,
                                BigInteger.ONE,
                                Date.from(Instant.now().minus(Duration.ofDays(1))),
                                Date.from(Instant.now().plus(Duration.ofDays(1))),
                                name,
                                pair.getPublic())
                        .addExtension(
                                Extension.subjectAlternativeName,
                                false,
                                new GeneralNames(new GeneralName(GeneralName.iPAddress, "127.0.0.1")))
                        .build(new JcaContentSignerBuilder("SHA256withECDSA").build(pair.getPrivate())));
        store = KeyStore.getInstance("PKCS12");
        store.load(null, null);
        store.setKeyEntry("desk", pair.getPrivate(), PASSWORD, new Certificate[] {certificate});
        try (OutputStream p12 = Files.newOutputStream(dir.resolve("desk.p12"));
                JcaPEMWriter pem = new JcaPEMWriter(Files.newBufferedWriter(dir.resolve("cert.pem")));
                JcaPEMWriter key = new JcaPEMWriter(Files.newBufferedWriter(dir.resolve("key.pem")))) {
            store.store(p12, PASSWORD);
            pem.writeObject(certificate);
            key.writeObject(new JcaPKCS8Generator(
                    pair.getPrivate(),
                    new JceOpenSSLPKCS8EncryptorBuilder(PKCS8Generator.AES_256_CBC)
                            .setProvider(new BouncyCastleProvider())
                            .setPassword(PASSWORD)
                            .build()));
        }
        pin = "sha256/"
                + Base64.getEncoder()
                        .encodeToString(MessageDigest.getInstance("SHA-256")
                                .digest(pair.getPublic().getEncoded()));
    }

    @Test
    void theCaFlagDecidesWhomToTrust() throws Exception {
        try (Sandbox venue = Sandbox.builder().start();
                Relay tls = Relay.tls(venue, store, PASSWORD, false)) {
            String balances = "balances --url wss://" + tls.address() + "/rpc/ws";

            run(balances).exits(3);
            assertThat(run(balances + " --ca @/cert.pem").exits(0).out()).contains("USD");
            run(balances + " --ca @/orders.csv").isOneLineSaying(2, "--ca: " + dir.resolve("orders.csv"));
            run("balances --ca @/cert.pem --url " + venue.url()).isOneLineSaying(2, "--ca is given, but");
        }
    }

    @Test
    void aDeskShowsItsCertificateAndChecksItsPins() throws Exception {
        environment = Map.of("KEY_PASSWORD", "canary", "WRONG_PASSWORD", "canary2");
        try (Sandbox venue = Sandbox.builder().start();
                Relay tls = Relay.tls(venue, store, PASSWORD, true)) {
            String pem = "certificate: cert.pem, key: key.pem";
            String p12 = "pkcs12: desk.p12, passwordEnv: KEY_PASSWORD";
            String old = "ciphers: ECDHE-ECDSA-AES128-GCM-SHA256";

            markets(tls, pem + ", keyPasswordEnv: KEY_PASSWORD, pins: [" + pin + "]")
                    .exits(0);
            markets(tls, p12 + ", minVersion: 1.2, " + old).exits(0);
            markets(tls, p12 + ", pins: [sha256/" + "A".repeat(43) + "=]").isOneLineSaying(3, pin);
            markets(tls, old).isOneLineSaying(2, "needs tls.minVersion: 1.2");
            markets(tls, pem).isOneLineSaying(2, "tls.keyPasswordEnv is not set");
            markets(tls, pem + ", keyPasswordEnv: WRONG_PASSWORD").isOneLineSaying(2, "wrong password");
        }
    }

    private Run markets(Relay tls, String settings) throws IOException {
        write("desk.yaml", "endpoints: ['wss://" + tls.address() + "/rpc/ws']\ntls: {ca: cert.pem, " + settings + "}");
        return run("markets --config @/desk.yaml");
    }
}
