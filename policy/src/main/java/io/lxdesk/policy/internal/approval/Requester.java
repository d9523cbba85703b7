package io.lxdesk.policy.internal.approval;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import io.lxdesk.policy.ApprovalRequest;
import io.lxdesk.policy.ApprovalRequest.State;
import io.lxdesk.policy.Vote;
import io.lxdesk.policy.internal.Rules;
import io.lxdesk.policy.internal.state.GateAudit;
import io.lxdesk.spi.ApprovalQuestion;
import io.lxdesk.spi.Grant;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * Stores a gate's requests, and waits for their votes. It believes the signatures and not the store. Only the steward's
 * thread calls it, but for {@link #leftovers} and {@link #waiting}.
 */
public final class Requester {
    private static final int MAX_PENDING = 1024;
    private static final int FINISHED_KEPT = 64;

    private final Inbox inbox;
    private final long origin;
    private final GateAudit audit;
    private final Hooks hooks;
    private final Map<String, Waiter> waiters = new ConcurrentHashMap<>();

    /** What the gate does around a request. */
    public interface Hooks {
        /** Text for the approvers. */
        String value(ApprovalQuestion question);

        void announce(ApprovalRequest request);

        /** The orders are about to be reserved. */
        void approved(ApprovalQuestion question);
    }

    private static final class Waiter {
        final ApprovalQuestion question;
        final CompletableFuture<Grant> answer;
        final Statement statement;
        final Set<Vote> recorded = new HashSet<>();
        String seen = "";

        Waiter(ApprovalQuestion question, CompletableFuture<Grant> answer, Statement statement) {
            this.question = question;
            this.answer = answer;
            this.statement = statement;
        }
    }

    public Requester(Inbox inbox, long origin, GateAudit audit, Hooks hooks) {
        this.inbox = inbox;
        this.origin = origin;
        this.audit = audit;
        this.hooks = hooks;
    }

    public boolean isWaiting() {
        return !waiters.isEmpty();
    }

    public int waiting() {
        return waiters.size();
    }

    /** Any thread may call it. */
    public List<ApprovalRequest> leftovers() {
        return inbox.all().stream()
                .map(Map.Entry::getValue)
                .filter(this::isLeftover)
                .map(inbox::view)
                .toList();
    }

    private boolean isLeftover(Dossier dossier) {
        return dossier.origin() == origin
                && dossier.stateAt(inbox.clock.instant()) == State.PENDING
                && dossier.statement().policy().equals(inbox.rules.get().hash())
                && !waiters.containsKey(dossier.id());
    }

    /** Takes over the request that an earlier run made of the same thing, or else makes one. */
    public void ask(ApprovalQuestion question, CompletableFuture<Grant> answer) {
        try {
            if (answer.isDone()) {
                return;
            }
            Statement asked = statementOf(question);
            List<Map.Entry<String, Dossier>> all = inbox.all();
            Optional<Dossier> earlier = all.stream()
                    .map(Map.Entry::getValue)
                    .filter(old -> isLeftover(old) && old.statement().asksTheSameAs(asked))
                    .findFirst();
            Dossier dossier =
                    earlier.orElseGet(() -> new Dossier(asked.text(), asked, origin, State.PENDING, List.of()));
            if (earlier.isEmpty()) {
                makeRoom(all);
            }
            ApprovalRequest request = inbox.view(dossier);
            recorded(() -> audit.requested(request));
            if (earlier.isEmpty() && !inbox.records.swap(dossier.key(), null, dossier.write())) {
                throw Inbox.refusal("the request is there already");
            }
            waiters.put(dossier.id(), new Waiter(question, answer, dossier.statement()));
            hooks.announce(request);
        } catch (UncheckedIOException e) {
            answer.completeExceptionally(Inbox.refusal("the request cannot be stored: " + e.getMessage()));
        } catch (RuntimeException e) {
            answer.completeExceptionally(e);
        }
    }

    private Statement statementOf(ApprovalQuestion question) {
        Rules rules = inbox.rules.get();
        List<String> requesters = Stream.concat(
                        Stream.of(question.requester()),
                        question.orders().stream().map(order -> Objects.requireNonNullElse(order.trader(), "")))
                .filter(name -> !name.isBlank())
                .distinct()
                .toList();
        if (requesters.isEmpty()) {
            throw Inbox.refusal(Rules.needs(question.required())
                    + ", and no trader is named, so nothing would keep the requester from approving");
        }
        Statement statement = new Statement(
                UUID.randomUUID().toString(),
                question.operation(),
                requesters,
                question.accounts(),
                rules.hash(),
                rules.revision(),
                question.required(),
                hooks.value(question),
                question.deadline().truncatedTo(ChronoUnit.MILLIS),
                question.orders(),
                question.withdrawal());
        long others = rules.approvers().values().stream()
                .filter(name -> !statement.isRequester(name))
                .count();
        if (others < question.required()) {
            throw Inbox.refusal(
                    Rules.needs(question.required()) + ", and the policy lists " + others + " besides the requester");
        }
        return statement;
    }

    /** A request that is gone cannot be used, so finished ones are kept only to be looked at. */
    private void makeRoom(List<Map.Entry<String, Dossier>> all) {
        Instant now = inbox.clock.instant();
        List<Map.Entry<String, Dossier>> finished = all.stream()
                .filter(entry -> entry.getValue().stateAt(now) != State.PENDING
                        && !waiters.containsKey(entry.getValue().id()))
                .toList();
        if (all.size() - finished.size() >= MAX_PENDING) {
            throw new LxException(ErrorCode.BACK_PRESSURE, MAX_PENDING + " requests are waiting for approval");
        }
        finished.subList(0, Math.max(0, finished.size() - FINISHED_KEPT))
                .forEach(old -> inbox.records.swap(old.getValue().key(), old.getKey(), null));
    }

    /** Throws {@link UncheckedIOException} if the store cannot be reached; the requests then wait on. */
    public void review() {
        for (Map.Entry<String, Waiter> entry : Map.copyOf(waiters).entrySet()) {
            Waiter waiter = entry.getValue();
            try {
                if (review(entry.getKey(), waiter)) {
                    waiters.remove(entry.getKey());
                }
            } catch (LxException | IllegalArgumentException e) {
                waiters.remove(entry.getKey());
                waiter.answer.completeExceptionally(
                        e instanceof LxException ? e : Inbox.refusal(String.valueOf(e.getMessage())));
            }
        }
    }

    /** Returns whether the wait is over. */
    private boolean review(String id, Waiter waiter) {
        if (waiter.answer.isDone() && isForALaterRun(waiter)) {
            return true;
        }
        Rules rules = inbox.rules.get();
        boolean expired = !inbox.clock.instant().isBefore(waiter.statement.expires());
        boolean outdated = !waiter.statement.policy().equals(rules.hash());
        String stored = inbox.records
                .read(Dossier.PREFIX + id)
                .orElseThrow(() -> Inbox.refusal("request " + id + " has been removed"));
        if (stored.equals(waiter.seen) && !expired && !outdated && !waiter.answer.isDone()) {
            return false;
        }
        Dossier dossier = Inbox.parse(id, stored);
        Map<String, Vote> votes = dossier.validVotes(rules);
        votes.forEach((name, vote) -> {
            if (waiter.recorded.add(vote)) {
                recorded(() -> audit.voted(inbox.view(dossier), name, vote));
            }
        });
        String rejection = Dossier.rejection(votes);
        if (!rejection.isEmpty() || dossier.state() != State.PENDING) {
            throw Inbox.refusal(
                    rejection.isEmpty()
                            ? "request " + id + " is " + dossier.state().name().toLowerCase(Locale.ROOT)
                            : rejection);
        }
        State next = expired
                ? State.EXPIRED
                : outdated
                        ? State.VOID
                        : waiter.answer.isDone()
                                ? State.WITHDRAWN
                                : votes.size() >= waiter.statement.approvals() ? State.USED : null;
        if (next == null) {
            waiter.seen = stored;
            return false;
        }
        if (!inbox.records.swap(dossier.key(), stored, dossier.in(next).write())) {
            return false;
        }
        if (next != State.USED) {
            throw Inbox.refusal("request " + id
                    + (outdated
                            ? " is void, because the policy has changed"
                            : " expired with " + votes.size() + " of " + waiter.statement.approvals() + " approvals"));
        }
        hooks.approved(waiter.question);
        waiter.answer.complete(new Grant(id, List.copyOf(votes.keySet()), dossier.write()));
        return true;
    }

    private static boolean isForALaterRun(Waiter waiter) {
        return waiter.answer.handle((grant, failure) -> failure).join() instanceof LxException why
                && why.code() == ErrorCode.CLIENT_CLOSED;
    }

    private static void recorded(Runnable write) {
        try {
            write.run();
        } catch (RuntimeException | InternalError e) {
            throw new LxException(ErrorCode.AUDIT_FAILED, "the journal cannot be written, so nothing is approved", e);
        }
    }

    /** What still waits stays in the store, for a later run. */
    public void close() {
        waiters.values()
                .forEach(waiter -> waiter.answer.completeExceptionally(
                        new LxException(ErrorCode.CLIENT_CLOSED, "the gate is closed")));
        try {
            review();
        } finally {
            waiters.clear();
        }
    }
}
