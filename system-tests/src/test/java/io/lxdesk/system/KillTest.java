package io.lxdesk.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lxdesk.Credentials;
import io.lxdesk.LxClient;
import io.lxdesk.Order;
import io.lxdesk.RateBudget;
import io.lxdesk.Side;
import io.lxdesk.TimeInForce;
import io.lxdesk.audit.CheckpointKey;
import io.lxdesk.audit.Journal;
import io.lxdesk.audit.JournalBuilder;
import io.lxdesk.audit.JournalQuery;
import io.lxdesk.audit.JournalReader;
import io.lxdesk.audit.Verification;
import io.lxdesk.sandbox.Sandbox;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** A hundred deaths at random moments, half on each of two journals at once. */
class KillTest extends Desk {
    private static final int JOURNALS = 2;
    private static final int KILLS = 100;

    /** Says that it is opening its journal, and then sends orders as fast as it can. */
    public static final class Doomed {
        public static void main(String[] args) throws Exception {
            Path home = Path.of(args[1]);
            Duration often = Duration.ofMillis(5);
            JournalBuilder journal = Journal.builder(home.resolve("audit"))
                    .checkpoints(CheckpointKey.load(home.resolve("key.pem")))
                    .checkpointEvery(often)
                    .syncEvery(often);
            Files.createFile(home.resolve(args[2]));
            LxClient client = LxClient.builder()
                    .endpoint(args[0])
                    .poolSize(1)
                    .maxInFlight(64)
                    .maxOpenOrders(256)
                    .rateBudget(RateBudget.UNLIMITED)
                    .name(args[2])
                    .credentials(Credentials.apiKey(Sandbox.API_KEY, Sandbox.API_SECRET))
                    .audit(journal.open())
                    .connect();
            Order order = Order.limit("BTC-USD", Side.BUY, "49000", "0.1").withTimeInForce(TimeInForce.IOC);
            ProcessHandle test = ProcessHandle.current().parent().orElseThrow();
            for (int i = 0; i % 1000 != 0 || test.isAlive(); i++) {
                if (!client.tryPlace(order.withClientOrderId(args[2] + "-" + i), reply -> {})
                        .isTaken()) {
                    LockSupport.parkNanos(100_000);
                }
            }
        }
    }

    @Test
    @Timeout(value = 15, unit = TimeUnit.MINUTES)
    void noOrderReachesTheVenueWithoutItsRecord() {
        race(JOURNALS, lane -> {
            try {
                killAgainAndAgain(Files.createDirectory(dir.resolve("desk" + lane)), new Random(lane));
            } catch (Exception e) {
                throw new AssertionError(e);
            }
        });
    }

    private void killAgainAndAgain(Path home, Random random) throws Exception {
        CheckpointKey key = CheckpointKey.generate();
        key.save(home.resolve("key.pem"));
        Journal.builder(home.resolve("audit")).checkpoints(key).open().close();
        JournalReader reader = JournalReader.of(home.resolve("audit")).trust(key.publicKey());
        Set<String> reached = new HashSet<>();
        for (int run = 0; run < KILLS / JOURNALS; run++) {
            reached.addAll(tradeUntilKilled(home, "run" + run, random));

            Set<String> recorded = new HashSet<>();
            Verification found = reader.read(
                    JournalQuery.all().kind(AuditKind.SEND),
                    record -> recorded.add(record.get(AuditField.CLIENT_ORDER_ID)));
            assertThat(found.problem()).as("run %d", run).isEmpty();
            assertThat(reached.stream().filter(id -> !recorded.contains(id)))
                    .as("run %d", run)
                    .isEmpty();
        }
        assertThat(reached).hasSizeGreaterThan(1000);
    }

    /** Returns the orders that the venue has seen. One death in five is aimed at the opening and its recovery. */
    private List<String> tradeUntilKilled(Path home, String name, Random random) throws Exception {
        try (Sandbox venue = Sandbox.builder().start()) {
            int orders = random.nextInt(5) == 0 ? 0 : 1 + random.nextInt(200);
            Process doomed = Jvm.start(home, Doomed.class, venue.url().toString(), home.toString(), name);
            try {
                await().until(() -> !doomed.isAlive()
                        || (Files.exists(home.resolve(name)) && venue.received().size() >= orders));
                LockSupport.parkNanos(random.nextInt(orders == 0 ? 400_000_000 : 5_000_000));
            } finally {
                assertThat(doomed.destroyForcibly().waitFor()).as(name).isEqualTo(128 + 9);
            }
            await().until(() -> venue.connections() == 0);
            return received(venue, PLACE).stream()
                    .map(request -> request.findValue("clientOrderId").asText())
                    .toList();
        }
    }
}
