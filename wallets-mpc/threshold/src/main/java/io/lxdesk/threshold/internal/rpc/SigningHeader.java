package io.lxdesk.threshold.internal.rpc;

import io.lxdesk.threshold.internal.codec.In;
import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.key.KeyConf;
import io.lxdesk.threshold.internal.key.KeyPath;
import io.lxdesk.threshold.internal.key.Parties;
import java.util.HexFormat;
import java.util.List;

/**
 * How every request to sign or presign begins.
 *
 * @param exchangeId new for each attempt, and the same at every signer
 * @param confHash in hex; it names the epoch
 */
public record SigningHeader(String exchangeId, String keyId, String confHash, List<Integer> signers, KeyPath path) {
    /** The most signatures in one exchange. */
    public static final int MAX_BATCH = 32;

    public static SigningHeader of(KeyConf conf, List<Integer> signers, KeyPath path, String exchangeId) {
        return new SigningHeader(exchangeId, conf.terms.keyId(), HexFormat.of().formatHex(conf.hash()), signers, path);
    }

    public boolean names(KeyConf conf) {
        return confHash.equals(HexFormat.of().formatHex(conf.hash()));
    }

    /** The request id of one instance in the exchange. */
    public byte[] instanceId(int index) {
        return new Out().text(exchangeId).i32(index).toBytes();
    }

    public Out write() {
        Out out = new Out().text(exchangeId).text(keyId).text(confHash).integers(signers);
        path.write(out);
        return out;
    }

    public static SigningHeader read(In in) {
        return new SigningHeader(in.text(), in.text(), in.text(), Parties.read(in), KeyPath.read(in));
    }
}
