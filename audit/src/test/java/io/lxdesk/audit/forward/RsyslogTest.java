package io.lxdesk.audit.forward;

import static org.assertj.core.api.Assertions.assertThat;

import io.lxdesk.audit.forward.Forwarder.State;
import io.lxdesk.testing.Rsyslog;
import java.io.IOException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Against rsyslog, which closes without a {@code close_notify} and cuts messages at its limit. */
class RsyslogTest extends Certified {
    private Rsyslog rsyslog;

    @BeforeEach
    void startRsyslog() throws IOException {
        rsyslog = own(new Rsyslog(dir, siem, desk));
    }

    @Test
    void itParsesEachFieldAndGetsLongRecordsWhole() throws Exception {
        append(1);
        journal.append(event(AWKWARD));
        journal.append(event(AWKWARD.repeat(200)));
        append(2500);

        drainsWhole(start(syslog("siem", rsyslog.port())));

        assertThat(rsyslog.received().get(0))
                .isEqualTo("13.6 1 2026-01-02T12:00:00.123456Z ny-1 lxdesk - late_reply - "
                        + exported().get(0));
        assertThat(records(rsyslog.received())).isEqualTo(parsed(exported()));
        assertThat(problems).isEmpty();
    }

    @Test
    void nothingIsLostWhenItIsKilledAndComesBack() throws Exception {
        append(5);
        Forwarder forwarder = start(syslog("siem", rsyslog.port()));
        drainsWhole(forwarder);

        rsyslog.kill();
        append(5);
        assertThat(drain(forwarder).state()).isEqualTo(State.DOWN);
        assertThat(cursor("siem")).isEqualTo(5);

        rsyslog.start();
        eventually(() -> assertThat(cursor("siem")).isEqualTo(10));
        assertThat(records(rsyslog.received())).isEqualTo(parsed(exported()));
    }

    @Test
    void nothingIsLostWhenItDiesWithABatchInItsSocket() throws Exception {
        // Its first batch is far more than it reads at once.
        for (int i = 0; i < 300; i++) {
            journal.append(event("x".repeat(1000)));
        }
        rsyslog.stickAtNextMessage();
        Forwarder forwarder = start(syslog("siem", rsyslog.port()));
        eventually(() -> assertThat(rsyslog.isStuck()).isTrue());

        rsyslog.kill();
        eventually(() -> assertThat(problems).isNotEmpty());
        assertThat(problems.get(0)).contains("did not confirm the batch");
        assertThat(cursor("siem")).isZero();

        rsyslog.start();
        eventually(() -> drainsWhole(forwarder));
        assertThat(records(rsyslog.received())).isEqualTo(parsed(exported()));
    }

    @Test
    void aClientThatItRefusesAfterTheHandshakeHasDeliveredNothing() throws Exception {
        append(3);
        // In TLS 1.3 the client's handshake ends before the server has looked at its certificate.
        Forwarder forwarder = start(ForwardTarget.syslog("siem", "127.0.0.1", rsyslog.port(), siem.trusting(siem)));

        assertThat(drain(forwarder).state()).isEqualTo(State.DOWN);
        assertThat(cursor("siem")).isZero();
        assertThat(rsyslog.received()).isEmpty();
    }
}
