package io.lxdesk.threshold.internal.key;

import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;
import org.bouncycastle.math.ec.rfc8032.Ed25519;

/** A fixed identity key for each party id. */
public final class Identities {
    private Identities() {}

    static byte[] filled(int length, int value) {
        byte[] bytes = new byte[length];
        Arrays.fill(bytes, (byte) value);
        return bytes;
    }

    public static SortedMap<Integer, String> roster(Integer... ids) {
        SortedMap<Integer, String> roster = new TreeMap<>();
        for (int id : ids) {
            byte[] publicKey = new byte[32];
            Ed25519.generatePublicKey(filled(32, id), 0, publicKey, 0);
            roster.put(id, Pins.of(publicKey));
        }
        return roster;
    }

    static byte[] sign(int id, KeyConf conf) {
        byte[] statement = Certificate.statement(conf);
        byte[] signature = new byte[64];
        Ed25519.sign(filled(32, id), 0, statement, 0, statement.length, signature, 0);
        return signature;
    }
}
