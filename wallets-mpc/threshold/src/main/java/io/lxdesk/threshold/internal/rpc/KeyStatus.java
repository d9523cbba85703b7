package io.lxdesk.threshold.internal.rpc;

import io.lxdesk.threshold.internal.codec.In;
import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.key.Certificate;
import io.lxdesk.threshold.internal.key.KeyConf;
import io.lxdesk.threshold.internal.key.Parties;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one node says it has of one key.
 *
 * @param certificate of the epoch that it has activated; null if it has only pending ones
 * @param highestEpoch the highest that it has taken part in, active or not
 */
public record KeyStatus(
        String keyId,
        @Nullable Certificate certificate,
        boolean hasShare,
        boolean restored,
        int highestEpoch,
        List<Integer> banned) {
    public static final int MAX_KEYS = 1000;

    public boolean holds(KeyConf conf) {
        return hasShare && certificate != null && certificate.conf.equals(conf);
    }

    public void write(Out out) {
        out.text(keyId)
                .optional(certificate, Certificate::write)
                .flag(hasShare)
                .flag(restored)
                .i32(highestEpoch)
                .integers(banned);
    }

    public static KeyStatus read(In in) {
        KeyStatus status = new KeyStatus(
                in.text(), in.optional(Certificate::read), in.flag(), in.flag(), in.i32(), Parties.read(in));
        if (status.certificate != null && !status.certificate.conf.terms.keyId().equals(status.keyId)) {
            throw new IllegalArgumentException("the certificate is another key's");
        }
        return status;
    }
}
