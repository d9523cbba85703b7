package io.lxdesk.cli.web;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lxdesk.audit.Verification;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Verifies the journal in the background, and again from time to time while a page is watching. Thread-safe. */
final class Verifications {
    private static final Duration SHORTEST_REST = Duration.ofSeconds(30);
    private static final Duration REST_AFTER_FAILURE = Duration.ofSeconds(3);
    // A hidden tab asks once a minute, and is still watching.
    private static final Duration GRACE = Duration.ofMinutes(2);
    // So it takes a twentieth of one core at most, on a machine that may be trading.
    private static final int REST_PER_RUN = 20;

    private final JournalSource journal;
    private final Executor background;
    private final InstantSource clock;
    private volatile int percent;
    private boolean isRunning;
    private boolean isOverdue;
    /** Damage was met during this pass, which may have read that part before. */
    private boolean isOvertaken;

    private boolean isAnotherOwed;
    private Instant due = Instant.MIN;
    private @Nullable Pass last;

    /** It has a result, or else says why the journal could not be read. */
    private record Pass(
            Instant began,
            @Nullable Verification result,
            @Nullable String failure) {
        boolean isIntact() {
            return result != null && result.isIntact();
        }
    }

    Verifications(JournalSource journal, Executor background, InstantSource clock) {
        this.journal = journal;
        this.background = background;
        this.clock = clock;
    }

    List<Route> routes() {
        return List.of(
                Route.get("/api/verification", Role.VIEWER, call -> state(false)),
                Route.post("/api/verify", Role.VIEWER, call -> state(true)));
    }

    synchronized Optional<Verification> latest() {
        return Optional.ofNullable(last).map(Pass::result);
    }

    synchronized void start() {
        if (!isRunning) {
            isRunning = true;
            isOverdue = clock.instant().isAfter(due.plus(GRACE));
            isOvertaken = false;
            isAnotherOwed = false;
            percent = 0;
            background.execute(this::verify);
        }
    }

    /** Another reader has met damage. Only news starts a pass, since a page that polls meets the same each time. */
    synchronized void doubt(String problem) {
        isOvertaken = true;
        if (last == null || last.isIntact()) {
            last = new Pass(clock.instant(), null, problem);
            isAnotherOwed = true;
            start();
        }
    }

    private void verify() {
        Instant began = clock.instant();
        Pass pass = new Pass(began, null, "the check did not finish");
        try {
            pass = new Pass(
                    began,
                    journal.reader()
                            .progress(done -> percent = (int) (done * 100))
                            .verify(),
                    null);
        } catch (RuntimeException e) {
            pass = new Pass(began, null, Objects.requireNonNullElse(e.getMessage(), e.toString()));
        } finally {
            finish(pass);
        }
    }

    private synchronized void finish(Pass pass) {
        Instant now = clock.instant();
        Duration earned = Duration.between(pass.began(), now).multipliedBy(REST_PER_RUN);
        due = now.plus(Collections.max(List.of(earned, pass.result() == null ? REST_AFTER_FAILURE : SHORTEST_REST)));
        isRunning = false;
        if (!isOvertaken || !pass.isIntact()) {
            last = pass;
        } else if (isAnotherOwed) {
            start();
        }
    }

    synchronized JsonNode state(boolean now) {
        if (now || !clock.instant().isBefore(due)) {
            start();
        }
        ObjectNode json = Call.object()
                .put("percent", isRunning ? percent : null)
                .put("isOverdue", isRunning && isOverdue)
                .put("isAnchored", journal.isAnchored());
        Pass pass = last;
        if (pass != null) {
            json.put("at", pass.began().toString()).put("failure", pass.failure());
        }
        latest().ifPresent(result -> json.putObject("result")
                .put("first", result.first())
                .put("last", result.records())
                .put("lastHash", result.lastHash())
                .put("checkpointed", result.checkpointed())
                .put("adopted", result.adopted())
                .put("tornTail", result.tornTail().orElse(null))
                .put(
                        "firstBad",
                        result.firstBad().isPresent() ? result.firstBad().getAsLong() : null)
                .put("problem", result.problem().orElse(null)));
        return json;
    }
}
