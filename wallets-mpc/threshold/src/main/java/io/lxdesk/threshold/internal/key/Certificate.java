package io.lxdesk.threshold.internal.key;

import io.lxdesk.threshold.internal.codec.In;
import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.math.Hash;
import java.util.List;
import java.util.Map;

/** Proof that every party of an epoch has stored its share. One cannot exist without all their signatures. */
public final class Certificate {
    public final KeyConf conf;
    private final List<byte[]> signatures;

    /** The signatures are in the order of the roster. */
    public Certificate(KeyConf conf, List<byte[]> signatures) {
        this.conf = conf;
        this.signatures = signatures.stream().map(byte[]::clone).toList();
        if (signatures.size() > conf.terms.roster().size()) {
            throw new IllegalArgumentException("the certificate has more signatures than the key has parties");
        }
        int index = 0;
        for (Map.Entry<Integer, String> member : conf.terms.roster().entrySet()) {
            if (index == signatures.size()
                    || !Pins.signed(member.getValue(), statement(conf), this.signatures.get(index++))) {
                throw new IllegalArgumentException(
                        "the certificate lacks a valid signature of node " + member.getKey());
            }
        }
    }

    /** What each party signs. The same key signs TLS handshakes, whose texts start with spaces. */
    public static byte[] statement(KeyConf conf) {
        return new Out().text(Hash.VERSION + " stored").raw(conf.hash()).toBytes();
    }

    public void write(Out out) {
        conf.write(out);
        signatures.forEach(out::raw);
    }

    public static Certificate read(In in) {
        KeyConf conf = KeyConf.read(in);
        return new Certificate(conf, in.repeat(conf.terms.roster().size(), from -> from.raw(Pins.SIGNATURE_SIZE)));
    }
}
