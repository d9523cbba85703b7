package io.lxdesk.cli.web;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lxdesk.spi.AuditKind;
import java.net.URI;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The console's server, on loopback. Any thread may call it. */
public final class WebConsole implements AutoCloseable {
    private static final Duration READ_LIMIT = Duration.ofSeconds(10);
    private static final Duration STALL_LIMIT = Duration.ofSeconds(30);

    final List<Route> routes = new ArrayList<>();
    private final ScheduledExecutorService background =
            Executors.newScheduledThreadPool(2, Listener.daemons("lxdesk-console-watch"));
    private final Listener listener;

    /**
     * What a console shows. A part that is null has no routes.
     *
     * @param title names the desk or the journal on the page
     * @param isDesk false for a journal that is opened alone
     * @param problems a sentence for each part that is left out because it is broken
     */
    public record Subject(
            String title,
            boolean isDesk,
            @Nullable Controls controls,
            @Nullable JournalSource journal,
            @Nullable URI metrics,
            List<String> problems) {
        public Subject(
                String title,
                boolean isDesk,
                @Nullable Controls controls,
                @Nullable JournalSource journal,
                @Nullable URI metrics) {
            this(title, isDesk, controls, journal, metrics, List.of());
        }
    }

    /**
     * Starts serving.
     *
     * @param port 0 for any that is free
     * @param log hears of each login and each change, on any thread
     * @throws UncheckedIOException if the port cannot be used
     */
    public WebConsole(Subject subject, Users users, int port, InstantSource clock, Consumer<String> log) {
        Users discreet = discreet(users, log);
        Sessions sessions = new Sessions(discreet, clock);
        routes.addAll(new LoginRoutes(discreet, sessions, new Throttle(clock), about(subject), log).routes());
        Scraper scraper = subject.metrics() == null ? null : new Scraper(subject.metrics(), clock);
        if (scraper != null) {
            routes.addAll(scraper.routes());
        }
        if (subject.controls() != null) {
            routes.addAll(new DeskRoutes(subject.controls(), scraper, log).routes());
            if (subject.controls().hasPolicy()) {
                routes.addAll(new ApprovalRoutes(subject.controls(), log).routes());
            }
        }
        JournalSource journal = subject.journal();
        Verifications verifications = journal == null ? null : new Verifications(journal, background, clock);
        if (journal != null && verifications != null) {
            routes.addAll(verifications.routes());
            routes.addAll(new SearchRoutes(journal, verifications).routes());
            routes.addAll(new ExportRoutes(journal.reader(), verifications, clock, log).routes());
        }
        this.listener = new Listener(port, READ_LIMIT, STALL_LIMIT, new Dispatcher(routes, sessions, log));
        if (verifications != null) {
            verifications.start();
        }
        if (scraper != null) {
            background.scheduleWithFixedDelay(scraper::scrape, 0, Scraper.EVERY.toMillis(), TimeUnit.MILLISECONDS);
        }
    }

    /** What is wrong with the list of logins is for whoever runs the console, and not for whoever calls it. */
    private static Users discreet(Users users, Consumer<String> log) {
        AtomicReference<String> told = new AtomicReference<>("");
        return name -> {
            try {
                Optional<User> user = users.find(name);
                told.set("");
                return user;
            } catch (IllegalArgumentException e) {
                String warning = "warning: nobody can use the console: " + e.getMessage();
                if (!warning.equals(told.getAndSet(warning))) {
                    log.accept(warning);
                }
                throw new Refusal(Refusal.UNAVAILABLE, "the logins cannot be read; the console's terminal says why");
            }
        };
    }

    private static ObjectNode about(Subject subject) {
        ObjectNode about = Call.object().put("title", subject.title());
        about.putObject("has")
                .put("desk", subject.isDesk())
                .put("switch", subject.controls() != null)
                .put("policy", subject.controls() != null && subject.controls().hasPolicy())
                .put("journal", subject.journal() != null)
                .put("metrics", subject.metrics() != null);
        Stream.of(AuditKind.values()).map(Filters::word).forEach(about.putArray("kinds")::add);
        subject.problems().forEach(about.putArray("problems")::add);
        return about;
    }

    /** By name, since a passkey cannot belong to an IP address. */
    public URI url() {
        return URI.create("http://localhost:" + listener.port() + "/");
    }

    @Override
    public void close() {
        listener.close();
        background.shutdownNow();
    }
}
