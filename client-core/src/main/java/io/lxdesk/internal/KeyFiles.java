package io.lxdesk.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.KeyStore.PrivateKeyEntry;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.UnrecoverableKeyException;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.bouncycastle.openssl.PEMEncryptedKeyPair;
import org.bouncycastle.openssl.PEMKeyPair;
import org.bouncycastle.openssl.PEMParser;
import org.bouncycastle.openssl.bc.BcPEMDecryptorProvider;
import org.bouncycastle.pkcs.PKCS8EncryptedPrivateKeyInfo;
import org.bouncycastle.pkcs.PKCSException;
import org.bouncycastle.pkcs.jcajce.JcePKCSPBEInputDecryptorProviderBuilder;
import org.jspecify.annotations.Nullable;

/** Reads certificates and keys. An error names the file but keeps no parser's exception, which might quote a key. */
public final class KeyFiles {
    private static final int MAX_BYTES = 16 << 20;
    private static final String WRONG_PASSWORD = "cannot be decrypted: wrong password, or a damaged file";

    private KeyFiles() {}

    public static List<X509Certificate> certificates(Path file) {
        List<X509Certificate> certificates = new ArrayList<>();
        for (Object block : blocks(file)) {
            if (block instanceof X509CertificateHolder holder) {
                try {
                    certificates.add(new JcaX509CertificateConverter().getCertificate(holder));
                } catch (CertificateException e) {
                    throw bad(file, "holds a certificate that this JVM cannot read");
                }
            }
        }
        if (certificates.isEmpty()) {
            throw bad(file, "holds no PEM certificate");
        }
        return List.copyOf(certificates);
    }

    public static PrivateKeyEntry pem(Path chainFile, Path keyFile, char @Nullable [] password) {
        List<X509Certificate> chain = certificates(chainFile);
        List<Object> keys = blocks(keyFile).stream()
                .filter(block -> block instanceof PrivateKeyInfo
                        || block instanceof PEMKeyPair
                        || block instanceof PEMEncryptedKeyPair
                        || block instanceof PKCS8EncryptedPrivateKeyInfo)
                .toList();
        if (keys.size() != 1) {
            throw bad(keyFile, "must hold one PEM private key, not " + keys.size());
        }
        return pair(chainFile, chain, keyFile, pkcs8(keyFile, keys.get(0), password));
    }

    public static PrivateKeyEntry pkcs12(Path file, char[] password) {
        byte[] bytes = read(file);
        List<PrivateKeyEntry> entries = new ArrayList<>();
        try {
            KeyStore store = KeyStore.getInstance("PKCS12");
            store.load(new ByteArrayInputStream(bytes), password);
            for (String alias : Collections.list(store.aliases())) {
                Certificate[] chain = store.getCertificateChain(alias);
                if (chain != null && store.getKey(alias, password) instanceof PrivateKey key) {
                    entries.add(new PrivateKeyEntry(key, chain));
                }
            }
        } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
            boolean locked =
                    e instanceof UnrecoverableKeyException || e.getCause() instanceof UnrecoverableKeyException;
            throw bad(file, locked ? WRONG_PASSWORD : "is not valid PKCS#12");
        }
        if (entries.size() != 1) {
            throw bad(file, "must hold one private key with its certificate, not " + entries.size());
        }
        List<X509Certificate> chain = Arrays.stream(entries.get(0).getCertificateChain())
                .map(X509Certificate.class::cast)
                .toList();
        return pair(file, chain, file, entries.get(0).getPrivateKey().getEncoded());
    }

    private static byte[] pkcs8(Path file, Object block, char @Nullable [] password) {
        try {
            if (block instanceof PrivateKeyInfo plain) {
                return plain.getEncoded();
            }
            if (block instanceof PEMKeyPair traditional) {
                return traditional.getPrivateKeyInfo().getEncoded();
            }
            if (password != null && block instanceof PEMEncryptedKeyPair traditional) {
                return traditional
                        .decryptKeyPair(new BcPEMDecryptorProvider(password))
                        .getPrivateKeyInfo()
                        .getEncoded();
            }
            if (password != null && block instanceof PKCS8EncryptedPrivateKeyInfo encrypted) {
                // The provider is not installed, so the rest of the JVM is left as it was.
                return encrypted
                        .decryptPrivateKeyInfo(new JcePKCSPBEInputDecryptorProviderBuilder()
                                .setProvider(new BouncyCastleProvider())
                                .build(password))
                        .getEncoded();
            }
        } catch (IOException | PKCSException | RuntimeException e) {
            throw bad(file, WRONG_PASSWORD);
        }
        throw bad(file, "is encrypted, and no password was given");
    }

    /** A venue would answer each of these mistakes with an alert that explains nothing. */
    private static PrivateKeyEntry pair(Path chainFile, List<X509Certificate> chain, Path keyFile, byte[] pkcs8) {
        for (int i = 1; i < chain.size(); i++) {
            if (!chain.get(i - 1).getIssuerX500Principal().equals(chain.get(i).getSubjectX500Principal())
                    || chain.indexOf(chain.get(i)) < i) {
                throw bad(chainFile, "must hold the client's certificate first, then each issuer in turn");
            }
        }
        PrivateKey key = matching(chainFile, chain.get(0), pkcs8);
        if (key == null) {
            throw bad(keyFile, "holds a key that does not match the certificate in " + chainFile);
        }
        return new PrivateKeyEntry(key, chain.toArray(Certificate[]::new));
    }

    private static @Nullable PrivateKey matching(Path chainFile, X509Certificate certificate, byte[] pkcs8) {
        String algorithm = certificate.getPublicKey().getAlgorithm();
        String scheme = switch (algorithm) {
            case "RSA" -> "SHA256withRSA";
            case "EC" -> "SHA256withECDSA";
            default -> throw bad(chainFile, "is for a key of type " + algorithm + ", not RSA or EC");
        };
        try {
            PrivateKey key = KeyFactory.getInstance(algorithm).generatePrivate(new PKCS8EncodedKeySpec(pkcs8));
            Signature signature = Signature.getInstance(scheme);
            signature.initSign(key);
            byte[] signed = signature.sign();
            signature.initVerify(certificate.getPublicKey());
            return signature.verify(signed) ? key : null;
        } catch (GeneralSecurityException e) {
            return null;
        } finally {
            Arrays.fill(pkcs8, (byte) 0);
        }
    }

    private static List<Object> blocks(Path file) {
        String text = new String(read(file), ISO_8859_1);
        List<Object> blocks = new ArrayList<>();
        try (PEMParser parser = new PEMParser(new StringReader(text))) {
            for (Object block = parser.readObject(); block != null; block = parser.readObject()) {
                blocks.add(block);
            }
        } catch (IOException | RuntimeException e) {
            throw bad(file, "has a damaged or unknown PEM block, number " + (blocks.size() + 1));
        }
        return blocks;
    }

    private static byte[] read(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw bad(file, "is above 16 MiB");
            }
            return bytes;
        } catch (NoSuchFileException e) {
            throw bad(file, "does not exist");
        } catch (AccessDeniedException e) {
            throw bad(file, "cannot be read: permission denied");
        } catch (IOException e) {
            throw bad(file, "cannot be read: " + e.getMessage());
        }
    }

    private static IllegalArgumentException bad(Path file, String problem) {
        return new IllegalArgumentException("tls: " + file + " " + problem);
    }
}
