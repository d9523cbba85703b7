package io.lxdesk.custody.internal;

import io.lxdesk.signing.Address;
import io.lxdesk.spi.AuditEvent;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import io.lxdesk.spi.AuditSink;
import io.lxdesk.spi.Unfinished;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Finds the requests that a journal does not show as over at the provider. One thread uses it once. */
final class Leftovers {
    private final Map<Long, Ask> open = new LinkedHashMap<>();
    private final Unfinished unfinished = new Unfinished();

    private Leftovers() {}

    /** Only those of these signers, since another login may write to the same journal. */
    static List<Ask> in(AuditSink audit, String custody, Set<Address> signers) {
        Map<String, Address> ours = signers.stream().collect(Collectors.toMap(Address::toString, signer -> signer));
        Leftovers found = new Leftovers();
        audit.replay((record, timeMs) -> {
            if (record.kind() == AuditKind.CUSTODY && custody.contentEquals(record.text(AuditField.CUSTODY))) {
                Address signer = ours.get(record.text(AuditField.SIGNER).toString());
                if (signer != null) {
                    found.read(record, signer);
                }
            }
        });
        return List.copyOf(found.open.values());
    }

    private void read(AuditEvent record, Address signer) {
        long owner = unfinished.note(record);
        if (unfinished.isNeeded(owner)) {
            String key = record.text(AuditField.CUSTODY_REQUEST_ID).toString();
            open.put(owner, new Ask(key, record.text(AuditField.KEY_ID).toString(), signer, List.of()));
        } else {
            open.remove(owner);
        }
    }
}
