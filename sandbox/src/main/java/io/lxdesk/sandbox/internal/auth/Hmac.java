package io.lxdesk.sandbox.internal.auth;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.macs.HMac;
import org.bouncycastle.crypto.params.KeyParameter;

/** HMAC-SHA256 under the account's secret. */
final class Hmac {
    private final KeyParameter secret;

    Hmac(String secret) {
        this.secret = new KeyParameter(secret.getBytes(UTF_8));
    }

    byte[] of(String text) {
        byte[] bytes = text.getBytes(UTF_8);
        HMac hmac = new HMac(new SHA256Digest());
        hmac.init(secret);
        hmac.update(bytes, 0, bytes.length);
        byte[] mac = new byte[hmac.getMacSize()];
        hmac.doFinal(mac, 0);
        return mac;
    }
}
