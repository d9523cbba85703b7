package io.lxdesk.audit.forward;

import static org.assertj.core.api.Assertions.assertThat;

import io.lxdesk.audit.forward.Forwarder.State;
import io.lxdesk.testing.TestCertificate;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What goes on the wire, and which ends of a connection count as delivery. */
class SyslogTest extends Certified {
    @ParameterizedTest
    @ValueSource(strings = {"TLSv1.3", "TLSv1.2"})
    void aRecordIsOneFramedMessage(String protocol) throws Exception {
        Receiver receiver = own(new Receiver(siem.trusting(desk), protocol));
        append(2);

        drainsWhole(start(syslog("siem", receiver.port())));

        assertThat(receiver.messages)
                .containsExactlyElementsOf(exported().stream()
                        .map(line -> "<110>1 2026-01-02T12:00:00.123456Z ny-1 lxdesk - late_reply - " + line)
                        .toList());
        assertThat(problems).isEmpty();
    }

    @Test
    void noMessageIsOverTheLimitAndNoCharacterIsLost() throws Exception {
        Receiver receiver = receiver();
        // Each length on both sides of the limit, and then the longest text.
        for (int length = 0; length < 300; length++) {
            journal.append(event("x".repeat(length)));
        }
        journal.append(event(AWKWARD.repeat(200)));

        drainsWhole(own(builder(directory, "n".repeat(64))
                .target(ForwardTarget.syslog("siem", "127.0.0.1", receiver.port(), desk.trusting(siem), 480))
                .start()));

        assertThat(receiver.messages).allMatch(message -> message.matches("[ -~]{1,480}"));
        assertThat(receiver.messages).anyMatch(message -> message.length() == 480 && !message.contains("\"part\""));
        assertThat(records(receiver.messages)).isEqualTo(parsed(exported()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"resets", "closesAcrossOurs", "talks", "hangs"})
    void aBatchThatIsNotConfirmedIsSentAgain(String fault) throws Exception {
        Receiver receiver = receiver();
        receiver.script = (tls, tcp) -> {
            switch (fault) {
                case "resets" -> {
                    Receiver.readAll(tls);
                    tcp.setSoLinger(true, 0);
                }
                case "closesAcrossOurs" -> {
                    // The batch is one TLS record, and our close is the next. The sender sees an orderly end.
                    Receiver.read(tls);
                    eventually(
                            () -> assertThat(tcp.getInputStream().available()).isPositive());
                    tls.shutdownOutput();
                }
                case "talks" -> {
                    tls.getOutputStream().write('?');
                    Receiver.readAll(tls);
                }
                default -> Receiver.hang();
            }
        };
        append(3);
        Duration timeout = Duration.ofSeconds(fault.equals("hangs") ? 1 : 30);
        ForwardTarget target = syslog("siem", receiver.port());

        try (Forwarder forwarder = builder().target(target).timeout(timeout).start()) {
            eventually(() -> assertThat(problems).isNotEmpty());
            assertThat(problems.get(0))
                    .startsWith("siem (syslog at 127.0.0.1:" + receiver.port() + "): ")
                    .contains(fault.equals("hangs") ? "no answer within 1000 ms" : "did not confirm the batch");
            assertThat(cursor("siem")).isZero();

            receiver.script = receiver.orderly;
            eventually(() -> drainsWhole(forwarder));
        }
        assertThat(records(receiver.messages)).containsSequence(parsed(exported()));
        assertThat(problems).last().asString().endsWith("working again");
    }

    @Test
    void aReceiverTooSlowForABatchGetsSmallerOnes() throws Exception {
        Receiver receiver = receiver();
        receiver.script = (tls, tcp) -> {
            List<String> batch = Receiver.readAll(tls);
            if (batch.size() > 5) {
                Receiver.hang();
            }
            receiver.messages.addAll(batch);
            tls.close();
        };
        append(8);
        Forwarder forwarder = own(builder()
                .target(syslog("siem", receiver.port()))
                .timeout(Duration.ofSeconds(1))
                .start());

        eventually(() -> drainsWhole(forwarder));

        assertThat(records(receiver.messages).stream().distinct().toList()).isEqualTo(parsed(exported()));
    }

    @Test
    void aCloseThatComesBeforeOursIsNoAnswer() throws Exception {
        Receiver receiver = receiver();
        // It throws away what it then reads, and so causes no reset.
        receiver.script = (tls, tcp) -> {
            tls.shutdownOutput();
            tcp.getInputStream().transferTo(OutputStream.nullOutputStream());
        };
        Forwarder forwarder = start(syslog("siem", receiver.port()));

        // On a busy machine its close may come after ours, and then nothing can tell it from an answer.
        eventually(() -> {
            append(1);
            assertThat(drain(forwarder).problem()).endsWith("it closed the connection first");
        });
        assertThat(cursor("siem")).isLessThan(journal.size());
    }

    @Test
    void aReceiverWithAnotherCertificateOrNameIsSentNothing() throws Exception {
        Receiver stranger =
                own(new Receiver(TestCertificate.make(dir, "IP:127.0.0.1").trusting(desk), "TLSv1.3"));
        Receiver misnamed = own(new Receiver(desk.trusting(desk), "TLSv1.3"));
        append(1);

        List<Forwarder.Status> all = own(builder()
                        .target(syslog("stranger", stranger.port()))
                        .target(ForwardTarget.syslog("misnamed", "127.0.0.1", misnamed.port(), desk.trusting(desk)))
                        .start())
                .drain();

        assertThat(all).allMatch(status -> status.state() == State.DOWN && status.delivered() == 0);
        assertThat(all.get(0).problem()).contains("the TLS handshake failed", "certification path");
        assertThat(all.get(1).problem()).contains("the TLS handshake failed", "No subject alternative names matching");
        assertThat(stranger.messages).isEmpty();
        assertThat(misnamed.messages).isEmpty();
    }
}
