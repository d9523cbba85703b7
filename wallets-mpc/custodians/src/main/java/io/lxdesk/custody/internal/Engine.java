package io.lxdesk.custody.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import io.lxdesk.Metrics;
import io.lxdesk.custody.CustodyRequest;
import io.lxdesk.signing.Address;
import io.lxdesk.signing.Signature;
import io.lxdesk.signing.WalletAdapter;
import io.lxdesk.spi.MeterSink;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs one custodian's signing requests, and owns its threads and connections. Any thread may call it. */
public final class Engine {
    private static final int MAX_PENDING = 4096;
    private static final int WORKERS = 8;
    private static final int TICK_MS = 10;
    private static final int REMEMBERED_WEBHOOKS = 4096;

    final String name;
    final Options options;
    final Meters meters = new Meters();
    final Recorder recorder;

    private final Map<String, Job> jobs = new ConcurrentHashMap<>();
    private final List<Api> apis = new CopyOnWriteArrayList<>();
    private final Set<String> webhooks = new LinkedHashSet<>();
    private final Set<Address> signers = ConcurrentHashMap.newKeySet();
    private final Pacer pacer;
    private final ThreadPoolExecutor workers;

    /** Callers hear on threads of their own, so that one who blocks holds up no poll or deadline. */
    private final ThreadPoolExecutor callers;

    private final ScheduledThreadPoolExecutor timer;
    private boolean ticking;
    private volatile boolean closing;
    private volatile boolean outOfTime;

    private static final class Worker extends Thread {
        Worker(Runnable task, String name) {
            super(task, name);
            setDaemon(true);
        }
    }

    /** The name is as people write it. */
    public Engine(String name, Options options) {
        this.name = name;
        this.options = options;
        this.recorder = new Recorder(custody(), options);
        this.pacer = new Pacer(options);
        this.callers = new ThreadPoolExecutor(
                0,
                Integer.MAX_VALUE,
                10,
                TimeUnit.SECONDS,
                new SynchronousQueue<>(),
                new DefaultThreadFactory("lxdesk-custody-result", true),
                (task, closed) -> task.run());
        // A job is queued once at most, which bounds the queue.
        this.workers = new ThreadPoolExecutor(
                WORKERS,
                WORKERS,
                0,
                TimeUnit.SECONDS,
                new LinkedBlockingQueue<>(),
                task -> new Worker(task, "lxdesk-custody"));
        this.timer = new ScheduledThreadPoolExecutor(1, task -> new Worker(task, "lxdesk-custody-timer"));
    }

    static boolean isWorker() {
        return Thread.currentThread() instanceof Worker;
    }

    public String custody() {
        return name.toLowerCase(Locale.ROOT);
    }

    /** It is closed with the engine. */
    public Api api(String apiName, URI base, Auth auth) {
        return api(apiName, base, auth, options.requestTimeout);
    }

    public Api api(String apiName, URI base, Auth auth, Duration timeout) {
        Options own = options.copy();
        own.requestTimeout = timeout;
        Api api = new Api(apiName, base, auth, own, meters);
        apis.add(api);
        return api;
    }

    public WalletAdapter wallet(Provider provider, Address address, String... ids) {
        signers.add(address);
        return new CustodyWallet(this, provider, String.join("/", ids), address);
    }

    long nowNs() {
        return options.nanoClock.getAsLong();
    }

    boolean mayGoOn() {
        return !outOfTime;
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    CompletableFuture<List<Signature>> sign(Provider provider, Ask ask, Instant deadline) {
        Job job = new Job(this, provider, ask, deadline);
        LxException refusal = admit(job);
        if (refusal != null) {
            return CompletableFuture.failedFuture(refusal);
        }
        CompletableFuture<List<Signature>> heard = job.result.whenCompleteAsync((signatures, failure) -> {}, callers);
        heard.whenComplete((signatures, failure) -> job.result.cancel(false));
        return heard;
    }

    private synchronized @Nullable LxException admit(Job job) {
        if (closing) {
            return new LxException(ErrorCode.CLIENT_CLOSED, name + " is closed");
        }
        if (jobs.size() >= MAX_PENDING) {
            return new LxException(ErrorCode.BACK_PRESSURE, MAX_PENDING + " requests are pending at " + name);
        }
        if (jobs.putIfAbsent(job.ask.key(), job) != null) {
            return new LxException(ErrorCode.INVALID_REQUEST, "the same request is pending at " + name + " already");
        }
        run(job);
        if (!ticking) {
            ticking = true;
            tickSoon();
        }
        return null;
    }

    void forget(Job job) {
        jobs.remove(job.ask.key(), job);
    }

    private void run(Job job) {
        if (!job.over.isDone() && job.running.compareAndSet(false, true)) {
            workers.execute(() -> {
                try {
                    job.step();
                } finally {
                    job.running.set(false);
                }
            });
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    private void tickSoon() {
        timer.schedule(this::tick, TICK_MS, TimeUnit.MILLISECONDS);
    }

    /** It stops while nothing is pending, so that an idle custodian wakes no core. */
    private void tick() {
        long nowNs = nowNs();
        List<Map.Entry<Job, Long>> polls = new ArrayList<>();
        for (Job job : jobs.values()) {
            job.checkDeadline(nowNs);
            long lateNs = job.lateNs(nowNs);
            if (lateNs >= 0 && job.result.isDone()) {
                run(job);
            } else if (lateNs >= 0 && !job.running.get()) {
                polls.add(Map.entry(job, lateNs));
            }
        }
        polls.sort(Map.Entry.<Job, Long>comparingByValue().reversed());
        for (int i = 0; i < polls.size() && pacer.take(nowNs); i++) {
            run(polls.get(i).getKey());
        }
        synchronized (this) {
            ticking = !jobs.isEmpty();
            if (ticking) {
                tickSoon();
            }
        }
    }

    public List<CustodyRequest> pending() {
        return jobs.values().stream()
                .map(job -> job.view)
                .sorted(Comparator.comparing(CustodyRequest::deadline))
                .toList();
    }

    public CompletableFuture<List<CustodyRequest>> cancelLeftovers(Provider provider) {
        if (options.audit == null || signers.isEmpty()) {
            throw new IllegalStateException(
                    "leftovers are found in the journal, by their wallet, so set audit and get a wallet first");
        }
        // Taken first, or a request that ends while the journal is read would look left over.
        Set<String> live = Set.copyOf(jobs.keySet());
        List<CompletableFuture<CustodyRequest>> all = new ArrayList<>();
        for (Ask ask : Leftovers.in(options.audit, custody(), signers)) {
            Job job = new Job(this, provider, ask, options.wallClock.instant());
            job.fail(ErrorCode.WITHDRAWN, "an earlier run left it");
            if (!live.contains(ask.key()) && admit(job) == null) {
                all.add(job.over);
            }
        }
        return CompletableFuture.allOf(all.toArray(CompletableFuture<?>[]::new))
                .thenApplyAsync(
                        done -> all.stream().map(CompletableFuture::join).toList(), callers);
    }

    /** Nothing in an event is believed: it only wakes the requests that it names. */
    public boolean webhook(Provider provider, UnaryOperator<@Nullable String> headers, byte[] body) {
        boolean genuine = provider.isGenuine(headers, body);
        meters.webhook(genuine);
        if (genuine && isNew(body)) {
            String text = new String(body, UTF_8);
            List<Job> named = jobs.values().stream()
                    .filter(job -> Stream.of(job.ask.key(), job.view.providerId(), job.view.approvalId())
                            .anyMatch(id -> !id.isEmpty() && text.contains(id)))
                    .toList();
            (named.isEmpty() && !provider.webhooksNameRequests() ? jobs.values() : named).forEach(Job::wake);
        }
        return genuine;
    }

    /** Or whoever saw one event could spend the rate limit by repeating it. */
    private boolean isNew(byte[] body) {
        String hash = Crypto.sha256Hex(body);
        synchronized (webhooks) {
            if (webhooks.size() == REMEMBERED_WEBHOOKS) {
                webhooks.remove(webhooks.iterator().next());
            }
            return webhooks.add(hash);
        }
    }

    public Metrics.Latency signingLatency() {
        return meters.signing();
    }

    public void report(MeterSink sink) {
        String[] provider = {"provider", custody()};
        long broken = apis.stream().filter(Api::isBroken).count();
        // The first is the custodian's own API. The others are called too seldom for their last call to tell.
        boolean up = broken == 0 && apis.stream().limit(1).allMatch(Api::isAnswering);
        long awaiting = jobs.values().stream()
                .filter(job -> job.view.state() == CustodyRequest.State.AWAITING_APPROVAL)
                .count();
        sink.gauge("lxdesk_custodian_up", "0 if the last call found it down or the login bad.", up ? 1 : 0, provider);
        sink.gauge("lxdesk_custodian_circuit_open", "Hosts left alone because they keep failing.", broken, provider);
        sink.gauge("lxdesk_custodian_requests_pending", "Signing requests that have not ended.", jobs.size(), provider);
        sink.gauge("lxdesk_custodian_requests_awaiting_approval", "Those that wait for a person.", awaiting, provider);
        meters.report(custody(), sink);
    }

    public void close() {
        synchronized (this) {
            closing = true;
        }
        if (isWorker()) {
            // It could not wait for itself.
            new Worker(this::drain, "lxdesk-custody-close").start();
        } else {
            drain();
        }
    }

    private void drain() {
        List<Job> left = List.copyOf(jobs.values());
        left.forEach(job -> job.fail(ErrorCode.CLIENT_CLOSED, name + " is closed"));
        CompletableFuture<Void> over =
                CompletableFuture.allOf(left.stream().map(job -> job.over).toArray(CompletableFuture<?>[]::new));
        await(over);
        // What is left now fails at once, and so is recorded as abandoned.
        outOfTime = true;
        apis.forEach(Api::close);
        left.forEach(Job::wake);
        await(over);
        timer.shutdownNow();
        workers.shutdown();
        callers.shutdown();
    }

    private void await(CompletableFuture<Void> done) {
        done.thenApply(unused -> true)
                .completeOnTimeout(false, options.requestTimeout.toMillis(), TimeUnit.MILLISECONDS)
                .join();
    }
}
