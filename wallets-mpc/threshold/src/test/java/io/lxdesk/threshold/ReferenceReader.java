package io.lxdesk.threshold;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.MessageDigest;
import java.security.spec.NamedParameterSpec;
import java.security.spec.X509EncodedKeySpec;
import java.security.spec.XECPrivateKeySpec;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.stream.Stream;
import javax.crypto.Cipher;
import javax.crypto.KeyAgreement;
import javax.crypto.Mac;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.bouncycastle.crypto.digests.SHAKEDigest;
import org.bouncycastle.crypto.generators.Argon2BytesGenerator;
import org.bouncycastle.crypto.kems.MLKEMExtractor;
import org.bouncycastle.crypto.params.Argon2Parameters;
import org.bouncycastle.crypto.params.MLKEMParameters;
import org.bouncycastle.crypto.params.MLKEMPrivateKeyParameters;

/** Decrypts a file by the documented layout. It shares no code with the store, and spells X-Wing and HPKE out. */
final class ReferenceReader {
    private static final byte[] HPKE_SUITE =
            join(ascii("HPKE-v1HPKE"), HexFormat.of().parseHex("647a00010002"));

    private final byte[] file;
    private final byte[] context;
    private final int headerSize;

    ReferenceReader(byte[] file) throws GeneralSecurityException {
        this.file = file;
        this.context = slice(0, 2);
        this.headerSize = 6 + ByteBuffer.wrap(file).getInt(2);
        assertThat(file).startsWith(1).isEqualTo(withChecksum(slice(0, file.length - 32)));
    }

    static byte[] withChecksum(byte[] content) throws GeneralSecurityException {
        return join(content, MessageDigest.getInstance("SHA-256").digest(content));
    }

    byte[] recordsNonce() {
        return slice(headerSize, headerSize + 12);
    }

    byte[] keyByPassphrase(String passphrase) throws GeneralSecurityException {
        assertThat(context).containsExactly(1, 1);
        ByteBuffer fields = ByteBuffer.wrap(file);
        Argon2BytesGenerator argon2 = new Argon2BytesGenerator();
        argon2.init(new Argon2Parameters.Builder(2)
                .withVersion(0x13)
                .withMemoryAsKB(fields.getInt(6))
                .withIterations(fields.getInt(10))
                .withParallelism(fields.getInt(14))
                .withSalt(slice(18, 34))
                .build());
        byte[] key = new byte[32];
        argon2.generateBytes(passphrase.getBytes(UTF_8), key);
        return gcm(key, slice(34, 46), context, slice(46, headerSize));
    }

    byte[] keyByToken(byte[] tokenKey) throws GeneralSecurityException {
        assertThat(context).containsExactly(1, 2);
        return gcm(tokenKey, slice(6, 18), context, slice(18, headerSize));
    }

    byte[] keyByRecovery(String secretLine) throws GeneralSecurityException {
        assertThat(context).containsExactly(1, 3);
        byte[] seed = Base64.getDecoder().decode(secretLine.strip().substring("1:lxdesk-recovery-secret:".length()));
        byte[] schedule = join(
                new byte[1],
                hmac(new byte[32], HPKE_SUITE, ascii("psk_id_hash")),
                hmac(new byte[32], HPKE_SUITE, ascii("info_hash"), ascii("lxdesk share backup")));
        byte[] secret = hmac(xwing(seed), HPKE_SUITE, ascii("secret"));
        byte[] key = hmac(secret, new byte[] {0, 32}, HPKE_SUITE, ascii("key"), schedule, new byte[] {1});
        byte[] nonce = hmac(secret, new byte[] {0, 12}, HPKE_SUITE, ascii("base_nonce"), schedule, new byte[] {1});
        return gcm(key, Arrays.copyOf(nonce, 12), context, slice(1126, headerSize));
    }

    Map<String, byte[]> records(byte[] dataKey) throws GeneralSecurityException {
        assertThat(dataKey).hasSize(32);
        ByteBuffer plain = ByteBuffer.wrap(
                gcm(dataKey, recordsNonce(), slice(0, headerSize), slice(headerSize + 12, file.length - 32)));
        Map<String, byte[]> records = new HashMap<>();
        for (int left = plain.getInt(); left > 0; left--) {
            records.put(new String(sized(plain), UTF_8), sized(plain));
        }
        assertThat(plain.remaining()).isZero();
        return records;
    }

    private byte[] xwing(byte[] seed) throws GeneralSecurityException {
        SHAKEDigest shake = new SHAKEDigest(256);
        shake.update(seed, 0, 32);
        byte[] expanded = new byte[96];
        shake.doFinal(expanded, 0, 96);
        byte[] lattice = new MLKEMExtractor(
                        new MLKEMPrivateKeyParameters(MLKEMParameters.ml_kem_768, Arrays.copyOf(expanded, 64)))
                .extractSecret(slice(6, 1094));
        byte[] scalar = Arrays.copyOfRange(expanded, 64, 96);
        byte[] ephemeral = slice(1094, 1126);
        byte[] ownPublic = x25519(scalar, Arrays.copyOf(new byte[] {9}, 32));
        return MessageDigest.getInstance("SHA3-256")
                .digest(join(lattice, x25519(scalar, ephemeral), ephemeral, ownPublic, ascii("\\.//^\\")));
    }

    private static byte[] x25519(byte[] scalar, byte[] point) throws GeneralSecurityException {
        KeyFactory keys = KeyFactory.getInstance("X25519");
        KeyAgreement agreement = KeyAgreement.getInstance("X25519");
        agreement.init(keys.generatePrivate(new XECPrivateKeySpec(NamedParameterSpec.X25519, scalar)));
        byte[] prefix = HexFormat.of().parseHex("302a300506032b656e032100");
        agreement.doPhase(keys.generatePublic(new X509EncodedKeySpec(join(prefix, point))), true);
        return agreement.generateSecret();
    }

    private static byte[] hmac(byte[] key, byte[]... parts) throws GeneralSecurityException {
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec(key, "HmacSHA256"));
        return mac.doFinal(join(parts));
    }

    private static byte[] gcm(byte[] key, byte[] nonce, byte[] context, byte[] sealed) throws GeneralSecurityException {
        Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
        cipher.init(Cipher.DECRYPT_MODE, new SecretKeySpec(key, "AES"), new GCMParameterSpec(128, nonce));
        cipher.updateAAD(context);
        return cipher.doFinal(sealed);
    }

    private byte[] slice(int from, int to) {
        return Arrays.copyOfRange(file, from, to);
    }

    private static byte[] sized(ByteBuffer buffer) {
        byte[] bytes = new byte[buffer.getInt()];
        buffer.get(bytes);
        return bytes;
    }

    private static byte[] ascii(String text) {
        return text.getBytes(US_ASCII);
    }

    private static byte[] join(byte[]... parts) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        Stream.of(parts).forEach(all::writeBytes);
        return all.toByteArray();
    }
}
