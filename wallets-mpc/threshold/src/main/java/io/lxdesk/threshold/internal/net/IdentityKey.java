package io.lxdesk.threshold.internal.net;

import io.lxdesk.threshold.internal.key.Pins;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.SecureRandom;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.EdECPrivateKeySpec;
import java.security.spec.NamedParameterSpec;
import java.time.Instant;
import java.util.Date;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERBitString;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;
import org.bouncycastle.asn1.x509.TBSCertificate;
import org.bouncycastle.asn1.x509.Time;
import org.bouncycastle.asn1.x509.V3TBSCertificateGenerator;
import org.bouncycastle.math.ec.rfc8032.Ed25519;

/** The Ed25519 key that a node or a client is known by. Immutable. */
public final class IdentityKey {
    public static final int SEED_SIZE = Ed25519.SECRET_KEY_SIZE;

    public static final AlgorithmIdentifier ALGORITHM =
            new AlgorithmIdentifier(new ASN1ObjectIdentifier("1.3.101.112"));

    private final byte[] seed;
    private final byte[] publicKey = new byte[Ed25519.PUBLIC_KEY_SIZE];

    public IdentityKey(byte[] seed) {
        if (seed.length != SEED_SIZE) {
            throw new IllegalArgumentException("an identity's seed has " + SEED_SIZE + " bytes");
        }
        this.seed = seed.clone();
        Ed25519.generatePublicKey(seed, 0, publicKey, 0);
    }

    public static IdentityKey generate() {
        byte[] seed = new byte[SEED_SIZE];
        new SecureRandom().nextBytes(seed);
        return new IdentityKey(seed);
    }

    public byte[] seed() {
        return seed.clone();
    }

    public String pin() {
        return Pins.of(publicKey);
    }

    public byte[] sign(byte[] message) {
        byte[] signature = new byte[Ed25519.SIGNATURE_SIZE];
        Ed25519.sign(seed, 0, message, 0, message.length, signature, 0);
        return signature;
    }

    PrivateKey privateKey() throws GeneralSecurityException {
        return KeyFactory.getInstance("Ed25519")
                .generatePrivate(new EdECPrivateKeySpec(NamedParameterSpec.ED25519, seed));
    }

    /** TLS wants the key in a certificate. Only the key is ever looked at, so it is self-signed and never expires. */
    X509Certificate certificate() throws GeneralSecurityException, IOException {
        X500Name name = new X500Name("CN=lxdesk");
        V3TBSCertificateGenerator fields = new V3TBSCertificateGenerator();
        fields.setSerialNumber(new ASN1Integer(1));
        fields.setIssuer(name);
        fields.setSubject(name);
        fields.setStartDate(new Time(Date.from(Instant.EPOCH)));
        fields.setEndDate(new Time(Date.from(Instant.parse("9999-12-31T23:59:59Z"))));
        fields.setSignature(ALGORITHM);
        fields.setSubjectPublicKeyInfo(new SubjectPublicKeyInfo(ALGORITHM, publicKey));
        TBSCertificate body = fields.generateTBSCertificate();
        byte[] signed = new DERSequence(
                        new ASN1Encodable[] {body, ALGORITHM, new DERBitString(sign(body.getEncoded()))})
                .getEncoded();
        return (X509Certificate)
                CertificateFactory.getInstance("X.509").generateCertificate(new ByteArrayInputStream(signed));
    }

    /** Empty if the certificate holds another kind of key. */
    static String pinOf(java.security.cert.Certificate certificate) {
        SubjectPublicKeyInfo key =
                SubjectPublicKeyInfo.getInstance(certificate.getPublicKey().getEncoded());
        return key.getAlgorithm().equals(ALGORITHM)
                ? Pins.of(key.getPublicKeyData().getOctets())
                : "";
    }
}
