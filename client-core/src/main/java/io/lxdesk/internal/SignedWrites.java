package io.lxdesk.internal;

import static java.util.Objects.requireNonNull;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import io.lxdesk.OrderRef;
import io.lxdesk.Outcome;
import io.lxdesk.SendResult;
import io.lxdesk.signing.CancelMessage;
import io.lxdesk.signing.SignRequest;
import io.lxdesk.signing.Signable;
import io.lxdesk.signing.Signature;
import io.lxdesk.spi.AuditEvent;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import io.lxdesk.spi.WireBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Signs, journals and sends an account's writes that are not orders. Any thread may call it. */
final class SignedWrites {
    private final Parts parts;
    private final Pool pool;

    /**
     * What to sign under a nonce.
     *
     * @param about describes it to the journal
     * @param obstacle why it should not go after all, or null; asked before it is signed and again after
     * @param proof of its approval, or empty text
     */
    record Content<M extends Signable>(
            Function<Write, M> message,
            Encoder<M> encoder,
            Consumer<AuditEvent> about,
            Supplier<@Nullable SendResult> obstacle,
            String proof) {}

    /** Appends the request. */
    interface Encoder<M> {
        void encode(M message, Signature signature, WireBuffer out);
    }

    SignedWrites(Parts parts, Pool pool) {
        this.parts = parts;
        this.pool = pool;
    }

    Content<CancelMessage> cancelOf(OrderRef order, Supplier<@Nullable SendResult> obstacle) {
        return new Content<>(
                write -> new CancelMessage(write.lane.scheme, order, write.nonce),
                requireNonNull(parts.dialect.sequencing())::encodeCancel,
                event -> event.set(AuditField.SYMBOL, order.symbol()).set(AuditField.ORDER_ID, order.id()),
                obstacle,
                "");
    }

    /** Takes the call over, and sends it in the account's next turn. */
    void queue(Call call, Lane lane, Content<?> content) {
        parts.lanes.queue(
                new Lanes.Job() {
                    @Override
                    public void start(Write write) {
                        call.write = write;
                        send(call, write, content);
                    }

                    @Override
                    public void fail(LxException why) {
                        refuse(call, why);
                    }

                    @Override
                    public boolean isCancel() {
                        return call.operation == Operation.CANCEL;
                    }
                },
                lane);
    }

    /** Takes the call over, and sends it under this write's nonce. */
    <M extends Signable> void send(Call call, Write write, Content<M> content) {
        M message = content.message().apply(write);
        Settings settings = parts.settings;
        SignRequest request = new SignRequest(
                write.lane.requestId(call.trace),
                message,
                settings.wallClock.instant().plus(settings.signingTimeout),
                content.proof());
        long startNs = parts.nowNs();
        SigningMeter meter = parts.meters.signingBy(write.lane.wallet);
        AtomicBoolean signing = new AtomicBoolean();
        onWorker(() -> {
                    require(content.obstacle().get());
                    signing.set(true);
                    return write.lane.wallet.sign(request);
                })
                .thenCompose(signature -> onWorker(() -> {
                    check(call, write, content, message.digest(), signature, parts.nowNs() - startNs);
                    signing.set(false);
                    return CompletableFuture.completedFuture(signature);
                }))
                .thenAccept(signature -> {
                    require(content.obstacle().get());
                    content.encoder().encode(message, signature, call.wire);
                    submit(call, write, content);
                })
                .whenComplete((sent, failure) -> {
                    if (failure != null) {
                        if (signing.get()) {
                            meter.failed(call.operation);
                        }
                        refuse(call, Workers.explain(failure, ErrorCode.SIGNING_FAILED, "the wallet"));
                    }
                });
    }

    private CompletableFuture<Signature> onWorker(Supplier<CompletableFuture<Signature>> step) {
        return parts.workers.start(
                parts.workers.orders, step, parts.settings.signingTimeout, ErrorCode.SIGNING_TIMEOUT, "signature");
    }

    private void check(Call call, Write write, Content<?> content, byte[] digest, Signature signature, long latencyNs) {
        LxException wrong = OrderSigner.mismatch(signature, digest, write.lane.address);
        if (wrong != null) {
            throw wrong;
        }
        parts.meters.signingBy(write.lane.wallet).answered(call.operation, latencyNs);
        parts.auditor.step(
                AuditKind.SIGNATURE,
                call,
                "signed",
                content.about()
                        .andThen(event -> event.set(AuditField.CUSTODY, write.lane.wallet.custody())
                                .set(AuditField.SIGNER, write.lane.label)
                                .set(AuditField.NONCE, write.nonce)
                                .set(AuditField.DIGEST, digest)
                                .set(AuditField.LATENCY_NS, latencyNs)));
    }

    private void submit(Call call, Write write, Content<?> content) {
        Connection connection = pool.route(call.symbol, true);
        if (connection == null) {
            throw pool.whyNoRoom().toException();
        }
        parts.login.seal(call);
        call.startNs = parts.nowNs();
        if (call.write != null) {
            parts.lanes.sending(write, call);
        }
        // A cancel goes whether or not the journal can be written. Money does not.
        if (!parts.auditor.sendingWrite(call, write, connection, content.about())
                && call.operation == Operation.WITHDRAW) {
            throw Auditor.FAILED.toException();
        }
        connection.submit(call);
        parts.lanes.sweep(write.lane);
    }

    void refuse(Call call, LxException why) {
        pool.runOnIoThread(() -> parts.calls.fail(call, new CallReply(), Outcome.REFUSED, why));
    }

    private static void require(@Nullable SendResult obstacle) {
        if (obstacle != null) {
            throw obstacle.toException();
        }
    }
}
