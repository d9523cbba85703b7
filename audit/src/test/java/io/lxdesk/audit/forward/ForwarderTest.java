package io.lxdesk.audit.forward;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lxdesk.audit.Journal;
import io.lxdesk.audit.JournalKeys;
import io.lxdesk.audit.JournalReader;
import io.lxdesk.audit.forward.Forwarder.State;
import io.lxdesk.spi.LatencyBuckets;
import io.lxdesk.spi.MeterSink;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Cursors, threads and metrics, whatever the target. */
class ForwarderTest extends Certified {
    @Test
    void itFollowsTheWriterAndGoesOnWhereItStopped() throws Exception {
        Receiver receiver = receiver();
        ForwardTarget target = syslog("siem", receiver.port());

        try (Forwarder first = start(target)) {
            assertThat(cursor("siem")).isZero();
            drainsWhole(first);
            append(1);
            eventually(() -> assertThat(cursor("siem")).isEqualTo(1));
        }
        append(3);
        drainsWhole(start(target));

        assertThat(records(receiver.messages)).isEqualTo(parsed(exported()));
    }

    @Test
    void aKillInTheMiddleOfABatchRepeatsThatBatchAlone() throws Exception {
        Receiver receiver = receiver();
        ForwardTarget target = syslog("siem", receiver.port());
        append(3);
        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        ForwardChild.class.getName(),
                        directory.toString(),
                        Integer.toString(receiver.port()),
                        siem.pem().toString(),
                        siem.pkcs12().toString())
                .redirectErrorStream(true)
                .redirectOutput(dir.resolve("child.log").toFile())
                .start();
        own(child::destroyForcibly);
        eventually(() -> assertThat(receiver.messages)
                .as(Files.readString(dir.resolve("child.log")))
                .hasSize(3));
        eventually(() -> assertThat(cursor("siem")).isEqualTo(3));
        assertThatIllegalStateException().isThrownBy(() -> start(target)).withMessageContaining("another forwarder");

        receiver.script = (tls, tcp) -> {
            receiver.messages.add(Receiver.read(tls));
            Receiver.hang();
        };
        append(3);
        eventually(() -> assertThat(receiver.messages).hasSize(4));
        assertThat(child.destroyForcibly().waitFor()).isEqualTo(128 + 9);

        receiver.script = receiver.orderly;
        drainsWhole(start(target));
        assertThat(records(receiver.messages))
                .extracting(record -> record.get("sequence").asInt())
                .containsExactly(1, 2, 3, 4, 4, 5, 6);
    }

    @Test
    void aTargetThatHangsHoldsUpNeitherAnotherNorTheMetricsNorAClose() throws Exception {
        Receiver stuck = receiver();
        stuck.script = (tls, tcp) -> Receiver.hang();
        Receiver sound = receiver();
        append(2);
        Forwarder forwarder = own(builder()
                .target(syslog("stuck", stuck.port()))
                .target(syslog("sound", sound.port()))
                .timeout(Duration.ofHours(1))
                .start());
        append(3);

        eventually(() -> assertThat(readings(forwarder))
                .containsExactlyInAnyOrder(
                        "gauge lxdesk_journal_forward_lag_records [target, stuck] 5.0",
                        "gauge lxdesk_journal_forward_up [target, stuck] 0.0",
                        "counter lxdesk_journal_forwarded_records_total [target, stuck] 0.0",
                        "gauge lxdesk_journal_forward_lag_records [target, sound] 0.0",
                        "gauge lxdesk_journal_forward_up [target, sound] 1.0",
                        "counter lxdesk_journal_forwarded_records_total [target, sound] 5.0"));
        forwarder.close();

        assertThat(cursor("stuck")).isZero();
        assertThat(problems).isEmpty();
        assertThat(drain(forwarder).problem()).endsWith("forwarding has stopped");
        eventually(() -> assertThat(Thread.getAllStackTraces().keySet())
                .noneMatch(thread -> thread.getName().startsWith("lxdesk-forward")));
    }

    private static List<String> readings(Forwarder forwarder) {
        List<String> all = new ArrayList<>();
        forwarder.report(new MeterSink() {
            @Override
            public void counter(String name, String help, double value, String... labels) {
                all.add("counter " + name + " " + List.of(labels) + " " + value);
            }

            @Override
            public void gauge(String name, String help, double value, String... labels) {
                all.add("gauge " + name + " " + List.of(labels) + " " + value);
            }

            @Override
            public void histogram(String name, String help, LatencyBuckets latencies, String... labels) {
                all.add("histogram " + name);
            }
        });
        return all;
    }

    @Test
    void twoForwardersDoNotShareACursorAndARefusalHoldsNone() throws Exception {
        int port = receiver().port();
        start(syslog("siem", port));
        Forwarder.Builder both = builder().target(syslog("first", port)).target(syslog("siem", port));

        assertThatIllegalStateException()
                .isThrownBy(both::start)
                .withMessage(
                        "another forwarder is using " + directory.toRealPath().resolve("siem.cursor"));
        drainsWhole(start(syslog("first", port)));
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 5})
    void aCursorOfAnotherJournalIsRefusedAndKept(int otherRecords) throws Exception {
        ForwardTarget target = syslog("siem", receiver().port());
        append(3);
        try (Forwarder first = start(target)) {
            drainsWhole(first);
        }

        assertThatIllegalStateException()
                .isThrownBy(builder(otherJournal(otherRecords), "ny-1")
                        .cursors(directory)
                        .target(target)::start)
                .withMessageContainingAll("siem.cursor", "record 3");
        assertThat(cursor("siem")).isEqualTo(3);
    }

    @Test
    void retentionWaitsForItAndMayTakeTheRecordAtItsCursor() throws Exception {
        Receiver receiver = receiver();
        ForwardTarget target = syslog("siem", receiver.port());
        append(3);
        try (Forwarder first = start(target)) {
            drainsWhole(first);
        }

        for (int day : new int[] {5, 10, 15}) {
            journal.close();
            journal = own(Journal.builder(directory)
                    .clock(() -> NOON_NS + TimeUnit.DAYS.toNanos(day))
                    .retainDays(1)
                    .open());
            append(1);
        }
        journal.close();
        journal = own(Journal.builder(directory)
                .clock(() -> NOON_NS + TimeUnit.DAYS.toNanos(15))
                .retainDays(1)
                .open());
        eventually(() ->
                assertThat(parsed(exported()).get(0).get("sequence").asInt()).isEqualTo(4));
        journal.close();
        drainsWhole(start(target));

        assertThat(records(receiver.messages))
                .extracting(record -> record.get("sequence").asLong())
                .isEqualTo(LongStream.rangeClosed(1, journal.size()).boxed().toList());
    }

    @Test
    void anEncryptedJournalGoesOnlyWithItsKey() throws Exception {
        Receiver receiver = receiver();
        ForwardTarget target = syslog("siem", receiver.port());
        JournalKeys keys = JournalKeys.addTo(dir.resolve("keys"), "one");
        Path sealed = dir.resolve("sealed");
        try (Journal writer = Journal.builder(sealed).encrypt(keys).open()) {
            writer.append(event("in clear"));
        }

        try (Forwarder keyless = builder(sealed, "ny-1").target(target).start()) {
            assertThat(drain(keyless).state()).isEqualTo(State.BLOCKED);
        }
        drain(own(Forwarder.builder(JournalReader.of(sealed).keys(keys), "ny-1")
                .target(target)
                .start()));

        assertThat(receiver.messages)
                .filteredOn(message -> message.contains("in clear"))
                .hasSize(1);
    }

    @Test
    void aDamagedCursorIsRefusedAndKept() throws Exception {
        ForwardTarget target = syslog("siem", receiver().port());
        Files.writeString(directory.resolve("siem.cursor"), "3");

        assertThatThrownBy(() -> start(target)).hasMessageContainingAll("siem.cursor", "damaged");
        assertThat(directory.resolve("siem.cursor")).hasContent("3");
    }

    @Test
    void aCursorThatCannotBeWrittenStopsItWithoutRepeats() throws Exception {
        Receiver receiver = receiver();
        Forwarder forwarder = start(syslog("siem", receiver.port()));
        Path file = directory.resolve("siem.cursor");
        Files.delete(file);
        Files.createDirectories(file.resolve("in-the-way"));

        append(1);
        assertThat(drain(forwarder).problem()).contains("siem.cursor cannot be written");
        append(1);
        assertThat(drain(forwarder).state()).isEqualTo(State.BLOCKED);
        assertThat(receiver.messages).hasSize(1);

        Files.delete(file.resolve("in-the-way"));
        Files.delete(file);
        drainsWhole(forwarder);
        assertThat(records(receiver.messages)).isEqualTo(parsed(exported()));
    }

    @Test
    void itSendsWhatComesBeforeDamageAndNothingAfter() throws Exception {
        Receiver receiver = receiver();
        append(5);
        try (DirectoryStream<Path> files = Files.newDirectoryStream(directory, "*.cq4");
                RandomAccessFile queue =
                        new RandomAccessFile(files.iterator().next().toFile(), "rw")) {
            byte[] start = new byte[1 << 20];
            queue.read(start);
            queue.seek(new String(start, StandardCharsets.ISO_8859_1).indexOf("record 3"));
            queue.write('R');
        }

        Forwarder.Status status = drain(start(syslog("siem", receiver.port())));

        assertThat(status.state()).isEqualTo(State.BLOCKED);
        assertThat(status.problem()).contains("record 3");
        assertThat(cursor("siem")).isEqualTo(2);
        assertThat(receiver.messages).hasSize(2);
    }

    @Test
    void aListenerThatThrowsDoesNotStopIt() throws Exception {
        Receiver receiver = receiver();
        receiver.script = (tls, tcp) -> tcp.setSoLinger(true, 0);
        append(1);
        Forwarder forwarder = own(builder()
                .target(syslog("siem", receiver.port()))
                .onProblem(problem -> {
                    throw new IllegalStateException("the test's own");
                })
                .start());
        assertThat(drain(forwarder).state()).isEqualTo(State.DOWN);

        receiver.script = receiver.orderly;
        drainsWhole(forwarder);
    }

    @Test
    void namesThatCouldLeaveTheDirectoryOrBreakAHeaderAreRefused() throws Exception {
        ForwardTarget target = syslog("siem", 1);

        assertThatIllegalArgumentException()
                .isThrownBy(() -> syslog("../siem", 1))
                .withMessageContaining("target's name");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> builder(directory, "ny 1"))
                .withMessageContaining("journal's name");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> builder().target(target).target(target))
                .withMessage("two targets are named siem");
        assertThatIllegalArgumentException().isThrownBy(builder()::start).withMessage("give at least one target");
    }
}
