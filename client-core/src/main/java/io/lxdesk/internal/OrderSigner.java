package io.lxdesk.internal;

import static java.util.Objects.requireNonNull;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import io.lxdesk.signing.Address;
import io.lxdesk.signing.OrderMessage;
import io.lxdesk.signing.OrderScheme;
import io.lxdesk.signing.SignRequest;
import io.lxdesk.signing.Signature;
import io.lxdesk.signing.WalletAdapter;
import io.lxdesk.spi.AuditKind;
import io.lxdesk.spi.Dialect;
import io.lxdesk.spi.Verdict;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Has the wallet sign orders, and believes a signature only once it recovers to the wallet's address. */
final class OrderSigner {
    private final Settings settings;
    private final WalletAdapter wallet;
    private final Address address;
    private final OrderScheme scheme;
    private final Dialect dialect;
    private final @Nullable Lane lane;
    private final Gatekeeper gatekeeper;
    private final Auditor auditor;
    private final Workers workers;
    private final SigningMeter meter;

    // Two keys on one account may use the same nonce, so the id names the key too.
    private final String idPrefix;

    private record Batch(
            List<Ticket> tickets, List<OrderMessage> messages, List<Signature> signatures, long latencyNs) {}

    /** With no lane, it signs with the client's one wallet. */
    OrderSigner(Parts parts, @Nullable Lane lane) {
        this.settings = parts.settings;
        this.lane = lane;
        this.wallet = lane != null ? lane.wallet : requireNonNull(settings.wallet);
        this.address = wallet.address();
        this.scheme = lane != null ? lane.scheme : requireNonNull(parts.venue.scheme());
        this.dialect = parts.dialect;
        this.gatekeeper = parts.gatekeeper;
        this.auditor = parts.auditor;
        this.workers = parts.workers;
        this.meter = parts.meters.signingBy(wallet);
        this.idPrefix = "lx-" + HexFormat.of().formatHex(address.toBytes(), 0, 4) + "-";
    }

    /** Completes every ticket, and then the result. Any thread may call it. */
    CompletableFuture<?> sign(List<Ticket> tickets, Duration lifetime, Executor on, LongSupplier nonces) {
        return workers.start(
                        on,
                        () -> ask(stillAllowed(tickets), lifetime, nonces),
                        settings.signingTimeout,
                        ErrorCode.SIGNING_TIMEOUT,
                        "signature")
                // The wallet may answer on a thread of its own, which is not ours to compute on.
                .thenCompose(batch -> workers.start(
                        on, () -> check(batch), settings.signingTimeout, ErrorCode.SIGNING_TIMEOUT, "signature check"))
                .whenComplete((done, failure) -> {
                    if (failure != null) {
                        LxException why = Workers.explain(failure, ErrorCode.SIGNING_FAILED, "the wallet");
                        tickets.forEach(ticket -> fail(ticket, why));
                    }
                });
    }

    /** The policy may have changed, trading been halted or an order withdrawn while the orders waited. */
    private List<Ticket> stillAllowed(List<Ticket> tickets) {
        List<Ticket> allowed = new ArrayList<>();
        for (Ticket ticket : tickets) {
            if (ticket.result().isDone()) {
                continue;
            }
            Verdict verdict = new Verdict();
            if (gatekeeper.judge(ticket.order(), ticket.approvalsRequired(), verdict)) {
                allowed.add(ticket);
            } else {
                auditor.decided(ticket.trace(), ticket.operation(), ticket.order(), verdict);
                ticket.result()
                        .completeExceptionally(Gatekeeper.refusal(verdict).toException());
            }
        }
        return allowed;
    }

    private CompletableFuture<Batch> ask(List<Ticket> tickets, Duration lifetime, LongSupplier nonces) {
        if (tickets.isEmpty()) {
            return CompletableFuture.completedFuture(new Batch(tickets, List.of(), List.of(), 0));
        }
        Instant now = settings.wallClock.instant();
        long expiryMs = now.plus(lifetime).toEpochMilli();
        Instant deadline = now.plus(settings.signingTimeout);
        List<OrderMessage> messages = tickets.stream()
                .map(ticket -> new OrderMessage(scheme, ticket.order(), nonces.getAsLong(), expiryMs))
                .toList();
        List<SignRequest> requests = IntStream.range(0, tickets.size())
                .mapToObj(i -> new SignRequest(
                        idOf(tickets.get(i), messages.get(i)),
                        messages.get(i),
                        deadline,
                        requireNonNull(tickets.get(i).proof().get())))
                .toList();
        long startNs = settings.nanoClock.getAsLong();
        CompletableFuture<List<Signature>> answer = wallet.signAll(requests);
        CompletableFuture<Batch> batch = answer.thenApply(signatures -> {
            long latencyNs = settings.nanoClock.getAsLong() - startNs;
            meter.answered(tickets.get(0).operation(), latencyNs);
            return new Batch(tickets, messages, List.copyOf(signatures), latencyNs);
        });
        batch.whenComplete((value, failure) -> answer.cancel(false));
        return batch;
    }

    private CompletableFuture<Batch> check(Batch batch) {
        if (batch.signatures().size() != batch.tickets().size()) {
            throw new LxException(
                    ErrorCode.SIGNING_FAILED,
                    "the wallet gave " + batch.signatures().size() + " signatures for "
                            + batch.tickets().size() + " orders");
        }
        for (int i = 0; i < batch.tickets().size(); i++) {
            check(
                    batch.tickets().get(i),
                    batch.messages().get(i),
                    batch.signatures().get(i),
                    batch.latencyNs());
        }
        return CompletableFuture.completedFuture(batch);
    }

    private void check(Ticket ticket, OrderMessage message, Signature signature, long latencyNs) {
        byte[] digest = message.digest();
        LxException wrong = mismatch(signature, digest, address);
        if (wrong != null) {
            fail(ticket, wrong);
        } else if (settings.wallClock.millis() >= message.expiryMs()) {
            fail(ticket, new LxException(ErrorCode.SIGNING_TIMEOUT, "the signature expired before the wallet gave it"));
        } else {
            String id = Objects.requireNonNullElse(ticket.order().clientOrderId(), idOf(ticket, message));
            SignedOrder signed = new SignedOrder(ticket.operation(), id, message, signature, dialect, lane);
            if (auditor.signed(ticket, wallet, signed, digest, latencyNs)) {
                ticket.result().complete(Optional.of(signed));
            } else {
                ticket.result().completeExceptionally(Auditor.FAILED.toException());
            }
        }
    }

    static @Nullable LxException mismatch(Signature signature, byte[] digest, Address address) {
        Optional<Address> signer = signature.recover(digest);
        return signer.equals(Optional.of(address))
                ? null
                : new LxException(
                        ErrorCode.SIGNING_FAILED,
                        "the wallet's signature recovers to "
                                + signer.map(Address::toString).orElse("no address") + ", not to " + address);
    }

    private String idOf(Ticket ticket, OrderMessage message) {
        return lane != null ? lane.requestId(ticket.trace()) : idPrefix + message.nonce();
    }

    private void fail(Ticket ticket, LxException why) {
        if (!ticket.result().isDone()) {
            meter.failed(ticket.operation());
        }
        ticket.fail(auditor, AuditKind.SIGNATURE, why);
    }
}
