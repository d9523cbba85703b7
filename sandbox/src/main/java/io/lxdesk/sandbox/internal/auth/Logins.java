package io.lxdesk.sandbox.internal.auth;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lxdesk.sandbox.internal.venue.Refusal;
import io.lxdesk.sandbox.internal.venue.Refusal.Reason;
import java.math.BigInteger;
import java.security.MessageDigest;
import java.time.Clock;
import java.util.HexFormat;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.macs.HMac;
import org.bouncycastle.crypto.params.KeyParameter;

/** Checks credentials and counts the connections that are logged in. */
public final class Logins {
    private static final BigInteger WINDOW_MS = BigInteger.valueOf(5 * 60_000);

    private final String apiKey;
    private final KeyParameter secret;
    private final int maxConnections;
    private final Clock clock;
    private int connections;

    public Logins(String apiKey, String apiSecret, int maxConnections, Clock clock) {
        this.apiKey = apiKey;
        this.secret = new KeyParameter(apiSecret.getBytes(UTF_8));
        this.maxConnections = maxConnections;
        this.clock = clock;
    }

    /** The standing of a new connection, which is not logged in. */
    public Login open() {
        return new Login(this);
    }

    long nowMs() {
        return clock.millis();
    }

    void checkHmac(String key, BigInteger timestampMs, String signature) {
        if (!apiKey.equals(key) || !MessageDigest.isEqual(expected(timestampMs), signature.getBytes(UTF_8))) {
            throw new Refusal(Reason.BAD_SIGNATURE, "unknown API key or wrong signature");
        }
        BigInteger nowMs = BigInteger.valueOf(clock.millis());
        if (timestampMs.subtract(nowMs).abs().compareTo(WINDOW_MS) > 0) {
            throw new Refusal(Reason.STALE, "timestamp " + timestampMs + " is over 5 minutes from " + nowMs);
        }
    }

    void takePlace() {
        if (connections == maxConnections) {
            throw new Refusal(Reason.FORBIDDEN, "the API key is at its limit of " + maxConnections + " connections");
        }
        connections++;
    }

    void freePlace() {
        connections--;
    }

    private byte[] expected(BigInteger timestampMs) {
        byte[] text = (timestampMs + "websocket_connect").getBytes(UTF_8);
        HMac hmac = new HMac(new SHA256Digest());
        hmac.init(secret);
        hmac.update(text, 0, text.length);
        byte[] mac = new byte[hmac.getMacSize()];
        hmac.doFinal(mac, 0);
        return HexFormat.of().formatHex(mac).getBytes(UTF_8);
    }
}
