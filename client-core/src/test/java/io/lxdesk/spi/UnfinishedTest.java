package io.lxdesk.spi;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnfinishedTest {
    private final Unfinished unfinished = new Unfinished();
    private final Map<String, Long> owners = new LinkedHashMap<>();
    private long traces = 1000;

    private static AuditEvent step(AuditKind kind, long trace, String operation, String status) {
        return new AuditEvent()
                .begin(kind)
                .set(AuditField.TRACE, trace)
                .set(AuditField.OPERATION, operation)
                .set(AuditField.STATUS, status);
    }

    private static AuditEvent write(long trace, String operation, String signer) {
        return step(AuditKind.SEND, trace, operation, "")
                .set(AuditField.SIGNER, signer)
                .set(AuditField.PAYLOAD, new byte[1]);
    }

    private void note(String name, AuditEvent record) {
        owners.put(name, unfinished.note(record));
    }

    /** The named records that are needed after enough other orders for every finished one to be forgotten. */
    private List<String> neededMuchLater() {
        for (int i = 0; i < 5000; i++) {
            unfinished.note(step(AuditKind.SEND, ++traces, "fire", "allow"));
            unfinished.note(step(AuditKind.NO_REPLY, traces, "fire", "refused"));
        }
        return owners.keySet().stream()
                .filter(name -> owners.get(name) != Unfinished.NONE && unfinished.isNeeded(owners.get(name)))
                .toList();
    }

    @Test
    void anOpenOrderKeepsItsFillsItsCancelsAndItsFirstAndLatestTerms() {
        note("decision", step(AuditKind.DECISION, 1, "place", "allow"));
        note("send", step(AuditKind.SEND, 1, "place", "").set(AuditField.CLIENT_ORDER_ID, "a"));
        note("reply", step(AuditKind.REPLY, 1, "place", "accepted").set(AuditField.ORDER_ID, "7"));
        note("amend", step(AuditKind.SEND, 2, "amend", "").set(AuditField.ORDER_ID, "7"));
        note("older terms", step(AuditKind.ORDER, 1, "", "open"));
        note("fill", step(AuditKind.FILL, 1, "", ""));
        note("terms", step(AuditKind.ORDER, 1, "", "open"));
        note("deferred", step(AuditKind.DECISION, 3, "cancel", "defer").set(AuditField.CLIENT_ORDER_ID, "a"));
        note("cancel", step(AuditKind.SEND, 4, "cancel", "").set(AuditField.ORDER_ID, "7"));
        note("no reply", step(AuditKind.NO_REPLY, 4, "cancel", "unknown"));
        note("another's cancel", step(AuditKind.SEND, 5, "cancel", "").set(AuditField.ORDER_ID, "8"));

        assertThat(neededMuchLater())
                .containsExactly("send", "reply", "fill", "terms", "deferred", "cancel", "no reply");

        note("end", step(AuditKind.ORDER, 1, "", "cancelled"));
        assertThat(unfinished.isNeeded(owners.get("send"))).isTrue();
        assertThat(neededMuchLater()).isEmpty();
    }

    @Test
    void anUnknownOrderStaysAndSoDoesALostOneThatTurnsUp() {
        note("unknown", step(AuditKind.SEND, 1, "place", ""));
        unfinished.note(step(AuditKind.NO_REPLY, 1, "place", "unknown"));
        unfinished.note(step(AuditKind.SEND, 2, "place", ""));
        unfinished.note(step(AuditKind.ORDER, 2, "", "lost"));
        note("found", step(AuditKind.ORDER, 2, "", "open"));
        note("amended", step(AuditKind.ORDER, 2, "", "open"));

        assertThat(neededMuchLater()).containsExactly("unknown", "found", "amended");
    }

    @Test
    void eachAccountKeepsTheWritesThatItsNonceFollowsFrom() {
        note("old", write(1, "withdraw", "A"));
        unfinished.note(step(AuditKind.REPLY, 1, "withdraw", "accepted"));
        note("other account", write(2, "withdraw", "B"));
        note("last accepted", write(3, "cancel", "A"));
        unfinished.note(step(AuditKind.REPLY, 3, "cancel", "accepted"));
        note("last order", write(4, "place", "A"));
        note("its rejection", step(AuditKind.REPLY, 4, "place", "rejected"));
        note("guess", write(5, "cancel", "A"));
        note("last", write(6, "cancel", "A"));

        assertThat(neededMuchLater())
                .containsExactly("other account", "last accepted", "last order", "its rejection", "last");
    }

    @ParameterizedTest
    @CsvSource({
        "requested pending, true",
        "requested abandoned, true",
        "requested signed, false",
        "requested cancelled, false",
        "requested failed, false",
        "requested requested failed, true"
    })
    void aCustodiansRequestStaysUntilItIsOverThere(String statuses, boolean needed) {
        for (String status : statuses.split(" ", -1)) {
            note(
                    "request",
                    new AuditEvent()
                            .begin(AuditKind.CUSTODY)
                            .set(AuditField.CUSTODY_REQUEST_ID, "r")
                            .set(AuditField.LATENCY_NS, 1)
                            .set(AuditField.STATUS, status));
        }

        assertThat(neededMuchLater()).hasSize(needed ? 1 : 0);
    }
}
