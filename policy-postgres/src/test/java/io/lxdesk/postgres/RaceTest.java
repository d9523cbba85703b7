package io.lxdesk.postgres;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lxdesk.Amounts;
import io.lxdesk.policy.Policy;
import io.lxdesk.policy.PolicyGate;
import io.lxdesk.spi.Verdict;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.InstantSource;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Three processes race for one daily limit, while one is killed and the database restarts. */
class RaceTest extends Hosts {
    private static final int LIMIT = 60_000;

    /**
     * A host. It takes orders of 1 to 5 dollars, and writes a byte for each dollar that it sends. Until a byte of input
     * comes it sends a sixth of the limit at most, so that the race outlasts the faults. A second byte stops it.
     */
    public static void main(String[] args) throws Exception {
        Random random = new Random(args[2].hashCode());
        PostgresState database = PostgresState.builder(args[0], "postgres", "")
                .desk(args[1])
                .host(args[2])
                .leasePercent(2)
                .build();
        PolicyGate gate = PolicyGate.builder(Policy.parse("dailyLimit: " + LIMIT))
                .clock(InstantSource.fixed(NOON))
                .state(Path.of(args[3]))
                .shared(database)
                .onProblem(problem -> {})
                .build();
        gate.restored();
        try (FileOutputStream sent = new FileOutputStream(args[3] + ".sent", true)) {
            while (System.in.available() < 2) {
                int dollars = random.nextInt(1, 6);
                Verdict held = admit(gate, worth(dollars));
                if (!held.isAllowed()) {
                    Thread.sleep(2);
                } else if (random.nextInt(4) == 0
                        || (System.in.available() == 0 && sent.getChannel().size() > LIMIT / 6)) {
                    gate.settle(worth(dollars), held, 0, 0);
                } else {
                    sent.write(new byte[dollars]);
                }
            }
        }
        gate.close();
    }

    private Process start(String host) throws IOException {
        Process process = new ProcessBuilder(
                        System.getProperty("java.home") + "/bin/java",
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        RaceTest.class.getName(),
                        server.url(),
                        desk,
                        host,
                        dir.resolve(host).toString())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        own(() -> process.destroyForcibly().waitFor());
        return process;
    }

    private static void nudge(Process host) throws IOException {
        host.getOutputStream().write('\n');
        host.getOutputStream().flush();
    }

    private long sent(String host) {
        return dir.resolve(host + ".sent").toFile().length();
    }

    private long total() {
        long total = sent("a") + sent("b") + sent("c");
        assertThat(total).isLessThanOrEqualTo(LIMIT);
        return total;
    }

    private long leased(String where) throws SQLException {
        return Long.parseLong(server.run(
                        "select coalesce(sum(granted), 0) from lxdesk.leases where counter = 'daily' and desk = '"
                                + desk + "' and " + where))
                / Amounts.ONE;
    }

    @Test
    void theTotalNeverExceedsTheLimit() throws Exception {
        List<Process> hosts = List.of(start("a"), start("b"), start("c"));

        await().until(() -> total() > 0 && Stream.of("a", "b", "c").allMatch(host -> sent(host) > 0));
        hosts.get(0).destroyForcibly().waitFor();
        server.stop();
        long atOutage = total();
        nudge(hosts.get(1));
        nudge(hosts.get(2));
        server.start();
        long deadLease = leased("host = 'a'");

        assertThat(atOutage).as("the race is still on").isLessThan(LIMIT);
        assertThat(deadLease).isGreaterThanOrEqualTo(sent("a"));
        await().until(() -> {
            assertThat(leased("true")).isLessThanOrEqualTo(LIMIT);
            return total() - sent("a") + deadLease >= LIMIT - 5;
        });
        assertThat(leased("host = 'a'")).isEqualTo(deadLease);
        assertThat(sent("b") + sent("c")).isLessThanOrEqualTo(LIMIT - deadLease);

        Process back = start("a");
        nudge(back);
        // One order may have been reserved and not sent when it was killed.
        await().until(() -> total() >= LIMIT - 10);
        for (Process host : List.of(back, hosts.get(1), hosts.get(2))) {
            nudge(host);
            assertThat(host.waitFor()).isZero();
        }
        assertThat(leased("true")).isBetween(total(), (long) LIMIT);
    }
}
