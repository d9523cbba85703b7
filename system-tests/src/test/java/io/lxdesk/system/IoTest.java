package io.lxdesk.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.lxdesk.ClientBuilder;
import io.lxdesk.ConnectionInfo;
import io.lxdesk.ConnectionListener;
import io.lxdesk.ErrorCode;
import io.lxdesk.IdleStrategy;
import io.lxdesk.LxClient;
import io.lxdesk.LxException;
import io.lxdesk.OrderAck;
import io.lxdesk.Outcome;
import io.lxdesk.SocketApi;
import io.lxdesk.Tls;
import io.lxdesk.sandbox.Sandbox;
import io.netty.channel.ChannelOption;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.uring.IoUring;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Socket APIs, idle strategies, pinning and the kernel's buffers. */
class IoTest extends Desk {
    private static final Path SELF = Path.of("/proc/thread-self");

    @ParameterizedTest
    @CsvSource({"NIO, BLOCK", "NIO, BUSY_SPIN", "EPOLL, YIELD", "EPOLL, BUSY_SPIN", "IO_URING, BLOCK", "IO_URING, YIELD"
    })
    void tradesTimesOutAndReconnects(SocketApi api, IdleStrategy idle) {
        assumeAvailable(api);
        Sandbox venue = venue();
        LxClient client = connect(to(venue).socketApi(api).idleStrategy(idle));

        List<CompletableFuture<OrderAck>> acks =
                Stream.generate(() -> client.placeAsync(RESTING)).limit(100).toList();
        assertThat(acks.stream().map(ack -> ack.join().orderId())).doesNotHaveDuplicates();
        assertThat(client.poolStatus().socketApi()).isEqualTo(api.name().toLowerCase(Locale.ROOT));
        assertThat(heard.errors).isEmpty();

        venue.faults().withhold(PLACE);
        CompletableFuture<OrderAck> unanswered = client.placeAsync(RESTING);
        await().until(() -> venue.orders().size() == 101);
        clock.advance(Duration.ofSeconds(1));
        assertFails(unanswered, Outcome.UNKNOWN, ErrorCode.TIMEOUT);

        venue.faults().dropConnections();
        passBackoffsUntil(client, () -> heard.connects.size() == 2);
        client.place(RESTING);
        assertThat(venue.orders()).hasSize(102);
    }

    @ParameterizedTest
    @CsvSource({"NIO, JDK", "NIO, BORINGSSL", "IO_URING, JDK", "IO_URING, BORINGSSL"})
    void spinsWithTlsThroughAProxy(SocketApi api, Tls.Provider provider) throws Exception {
        assumeAvailable(api);
        Sandbox venue = venue();
        URI secure = own(new Relay(Cert.VENUE.server(), venue.url())).url("wss");

        connect(to(secure)
                        .proxy(own(new LoopbackProxy("socks5", secure)).url())
                        .tls(Tls.DEFAULT.provider(provider).trust(Cert.ROOT.chainFile(dir)))
                        .socketApi(api)
                        .idleStrategy(IdleStrategy.YIELD))
                .place(RESTING);

        assertThat(venue.orders()).hasSize(1);
    }

    @ParameterizedTest
    @EnumSource(names = {"NIO", "IO_URING"})
    void aCallerCanDrive(SocketApi api) {
        assumeAvailable(api);
        LxClient client = connect(to(venue()).socketApi(api).callerDriven());

        CompletableFuture<OrderAck> ack = client.placeAsync(RESTING);
        while (!ack.isDone()) {
            poll(client);
        }

        assertThat(ack).isCompleted();
        assertThat(threads("lxdesk-io")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"NIO, BLOCK, true", "NIO, YIELD, false", "EPOLL, BUSY_SPIN, false", "IO_URING, YIELD, false"})
    void onlyASleepingThreadIsWokenByASystemCall(SocketApi api, IdleStrategy idle, boolean wakes) {
        assumeAvailable(api);
        assumeTrue(Files.exists(SELF.resolve("io")), "the kernel does not count system calls");
        LxClient client = connect(to(venue()).socketApi(api).idleStrategy(idle));
        client.place(RESTING);

        String writes = field("io", "syscw");
        for (int i = 0; i < 20; i++) {
            client.place(RESTING);
        }

        assertThat(!field("io", "syscw").equals(writes)).isEqualTo(wakes);
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void pinsEachIoThreadButNotTheWorkersThatItStarts() {
        String all = allowedCpus();
        int[] cpus =
                Arrays.stream(all.split("[,-]")).mapToInt(Integer::parseInt).toArray();
        int first = cpus[0];
        int last = cpus[cpus.length - 1];
        Map<String, String> seen = new ConcurrentHashMap<>();
        ConnectionListener look = new ConnectionListener() {
            @Override
            public void onConnect(ConnectionInfo connection) {
                seen.put(Thread.currentThread().getName(), allowedCpus());
            }
        };
        // The name makes an I/O thread start a resolver.
        URI byName = URI.create(venue().url().toString().replace("127.0.0.1", "localhost"));

        connect(to(byName).poolSize(2).ioThreads(2).cpuAffinity(last, first).listener(look));

        assertThat(seen).isEqualTo(Map.of("lxdesk-io-0", "" + last, "lxdesk-io-1", "" + first));
        assertThat(cpusOfThreads("lxdesk-resolve")).isNotEmpty().containsOnly(all);
        assertThat(allowedCpus()).isEqualTo(all);
        assertThat(heard.errors).isEmpty();
    }

    @Test
    void aCpuThatIsNotThereIsReportedAndTheClientGoesOn() {
        LxClient client = connect(to(venue()).cpuAffinity(1023));

        assertThat(client.poolStatus().active()).isOne();
        assertThat(heard.errors)
                .singleElement()
                .satisfies(error -> assertThat(error).hasMessageContaining("lxdesk-io-0 is not pinned to CPU 1023"));
    }

    @ParameterizedTest
    @CsvSource({"io_uring|tcnative|affinity", "native-io_uring|native-epoll|boringssl|jna"})
    void withoutTheOptionalLibrariesItSaysSoAndGoesOn(String absent) throws Exception {
        String classPath = Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> !new File(entry).getName().matches(".*(" + absent + ").*"))
                .collect(Collectors.joining(File.pathSeparator));
        Relay relay = own(new Relay(Cert.VENUE.server(), venue().url()));

        Jvm.Result run = Jvm.tool(
                dir,
                "java",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                classPath,
                Bare.class.getName(),
                relay.url("wss").toString(),
                Cert.ROOT.chainFile(dir).toString());

        String instead = absent.contains("epoll") || !Epoll.isAvailable() ? "nio" : "epoll";
        assertThat(run.output())
                .contains(
                        "socketApi IO_URING is not available, so the client runs on " + instead,
                        "lxdesk-io-0 is not pinned to CPU 0",
                        "1 ready on " + instead,
                        "provider BORINGSSL cannot be used");
        assertThat(run.exitCode()).isZero();
    }

    static final class Bare {
        public static void main(String[] args) {
            Tls tls = Tls.DEFAULT.trust(Path.of(args[1]));
            ClientBuilder builder = LxClient.builder()
                    .endpoint(args[0])
                    .poolSize(1)
                    .connectTimeout(Duration.ofMinutes(1))
                    .socketApi(SocketApi.IO_URING)
                    .cpuAffinity(0)
                    .listener(new ConnectionListener() {
                        @Override
                        public void onError(LxException error) {
                            System.out.println(error.getMessage());
                        }
                    });
            try (LxClient client = builder.tls(tls).connect()) {
                System.out.println(client.poolStatus().active() + " ready on "
                        + client.poolStatus().socketApi());
                builder.tls(tls.provider(Tls.Provider.BORINGSSL)).connect();
            } catch (IllegalArgumentException e) {
                System.out.println(e.getMessage());
            }
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"NIO", "EPOLL", "IO_URING"})
    void setsTheKernelsBuffers(SocketApi api) {
        assumeAvailable(api);
        Tap tap = new Tap();

        connect(to(venue())
                .socketApi(api)
                .transport(tap)
                .socketSendBufferSize(10_000)
                .socketReceiveBufferSize(30_000));

        // Linux doubles what it is given.
        assertThat(tap.channel.config().getOption(ChannelOption.SO_SNDBUF)).isIn(10_000, 20_000);
        assertThat(tap.channel.config().getOption(ChannelOption.SO_RCVBUF)).isIn(30_000, 60_000);
    }

    @Test
    void contradictionsAreRefusedByName() {
        ClientBuilder builder = to(venue());
        ClientBuilder spinning = builder.idleStrategy(IdleStrategy.BUSY_SPIN);

        assertNames(spinning.callerDriven()::connect, "idleStrategy", "callerDriven");
        assertNames(builder.cpuAffinity(0).callerDriven()::connect, "cpuAffinity", "callerDriven");
        assertNames(builder.cpuAffinity(0, 1)::connect, "cpuAffinity", "ioThreads");
        assertNames(spinning.ioThreads(2).cpuAffinity(0, 0)::connect, "cpuAffinity", "BUSY_SPIN");
        assertNames(builder::cpuAffinity, "cpuAffinity");
        assertNames(() -> builder.cpuAffinity(-1), "cpuAffinity");
        assertNames(() -> builder.socketSendBufferSize(0), "socketSendBufferSize");
        assertNames(() -> builder.socketReceiveBufferSize(0), "socketReceiveBufferSize");
    }

    private static void assertNames(ThrowingCallable call, String... settings) {
        assertThatIllegalArgumentException().isThrownBy(call).withMessageContainingAll(settings);
    }

    static void assumeAvailable(SocketApi api) {
        assumeTrue(api != SocketApi.EPOLL || Epoll.isAvailable(), "no epoll here");
        assumeTrue(api != SocketApi.IO_URING || IoUring.isAvailable(), "no io_uring here");
    }

    private static String allowedCpus() {
        return field("status", "Cpus_allowed_list");
    }

    private static List<String> cpusOfThreads(String prefix) {
        return Arrays.stream(new File("/proc/self/task").listFiles())
                .map(task -> task.toPath().resolve("status"))
                .filter(status -> field(status, "Name").startsWith(prefix))
                .map(status -> field(status, "Cpus_allowed_list"))
                .toList();
    }

    private static String field(String file, String name) {
        return field(SELF.resolve(file), name);
    }

    /** Empty for a thread that has ended. */
    private static String field(Path file, String name) {
        try {
            return Files.readAllLines(file).stream()
                    .filter(line -> line.startsWith(name + ":"))
                    .map(line -> line.substring(name.length() + 1).strip())
                    .findFirst()
                    .orElseThrow();
        } catch (IOException e) {
            if (Files.exists(file)) {
                throw new UncheckedIOException(e);
            }
            return "";
        }
    }
}
