package io.lxdesk.threshold.internal.node;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lxdesk.ErrorCode;
import io.lxdesk.threshold.SignerNode;
import io.lxdesk.threshold.internal.codec.In;
import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.key.Certificate;
import io.lxdesk.threshold.internal.net.Frame;
import io.lxdesk.threshold.internal.net.Link;
import io.lxdesk.threshold.internal.rpc.KeyStatus;
import io.lxdesk.threshold.internal.rpc.Refusal;
import java.security.MessageDigest;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** One client's connection: its login, its role, and its calls. Frames arrive on the network's thread. */
final class ClientSession {
    private static final int MAX_CALLS = 128;

    final PresignaturePool pool = new PresignaturePool();
    private final Node node;
    private final Link link;
    private final String identity;
    private final Map<Integer, CompletableFuture<Void>> cancellations = new ConcurrentHashMap<>();
    private NodeSettings.@Nullable Account account;

    /** The identity is what the caller proved in the handshake, and may be empty. */
    ClientSession(Node node, Link link, String identity) {
        this.node = node;
        this.link = link;
        this.identity = identity;
        link.onFrame(this::onFrame);
        link.closed.thenRun(() -> {
            cancellations.values().forEach(cancelled -> cancelled.complete(null));
            pool.close();
        });
    }

    private void onFrame(Frame frame) {
        try {
            if (account == null) {
                logIn(frame);
            } else if (frame.type() == Frame.Type.CANCEL) {
                Optional.ofNullable(cancellations.get(frame.call())).ifPresent(cancelled -> cancelled.complete(null));
            } else {
                begin(account, frame);
            }
        } catch (Refusal e) {
            link.send(new Frame(Frame.Type.REFUSED, frame.call(), e.toBytes()));
            if (account == null) {
                link.onFrame(ignored -> link.close("it was refused"));
            }
        }
    }

    private void logIn(Frame frame) {
        if (frame.type() != Frame.Type.LOGIN) {
            throw new Refusal(ErrorCode.AUTHENTICATION_FAILED, "log in first");
        }
        String apiKey = In.read(frame.body(), In::text);
        byte[] credential = (apiKey.isEmpty() ? identity : Sha256.credentialOf(apiKey)).getBytes(UTF_8);
        Optional<NodeSettings.Account> found = node.settings.accounts.stream()
                .filter(known -> MessageDigest.isEqual(known.credential().getBytes(UTF_8), credential))
                .findFirst();
        if (found.isEmpty()) {
            node.metrics.refusedLogins.increment();
            throw new Refusal(ErrorCode.INVALID_CREDENTIALS, "it does not know this client's credential");
        }
        node.allowanceOf(found.get().credential()).admit(link);
        node.admit(this, link);
        account = found.get();
        link.trust();
        link.send(new Frame(Frame.Type.OK, frame.call(), new byte[0]));
    }

    private void begin(NodeSettings.Account caller, Frame frame) {
        BiFunction<Call, In, CompletableFuture<byte[]>> service = serviceFor(frame.type(), caller.role());
        CompletableFuture<Void> cancelled = new CompletableFuture<>();
        Allowance allowance = node.allowanceOf(caller.credential());
        if (cancellations.containsKey(frame.call())) {
            throw new Refusal(ErrorCode.INVALID_REQUEST, "call " + frame.call() + " is still open");
        }
        if (cancellations.size() >= MAX_CALLS || !allowance.take(frame)) {
            throw new Refusal(ErrorCode.BACK_PRESSURE, "this client has too many calls open");
        }
        cancellations.put(frame.call(), cancelled);
        // Kept apart, so that a waiting order does not queue behind work that is for later.
        Executor workers =
                frame.type() == Frame.Type.PRESIGN || frame.type() == Frame.Type.DEAL ? node.background : node.workers;
        Call call = new Call(
                caller.name(),
                pool,
                workers,
                cancelled,
                text -> link.send(new Frame(
                        Frame.Type.PROGRESS, frame.call(), new Out().text(text).toBytes())),
                node.settings.nanoClock.getAsLong());
        CompletableFuture.supplyAsync(() -> service.apply(call, In.of(frame.body())), workers)
                .thenCompose(answer -> answer)
                .whenComplete((answer, failure) -> {
                    cancellations.remove(frame.call());
                    allowance.giveBack(frame);
                    link.send(
                            failure == null
                                    ? new Frame(Frame.Type.OK, frame.call(), answer)
                                    : new Frame(
                                            Frame.Type.REFUSED,
                                            frame.call(),
                                            Refusal.of(failure).toBytes()));
                });
    }

    private BiFunction<Call, In, CompletableFuture<byte[]>> serviceFor(Frame.Type type, SignerNode.Role role) {
        boolean administers = type == Frame.Type.DEAL || type == Frame.Type.CERTIFICATE;
        if (type != Frame.Type.STATUS && administers != (role == SignerNode.Role.ADMIN)) {
            throw new Refusal(
                    ErrorCode.AUTHENTICATION_FAILED,
                    administers ? "a trader may not administer keys" : "an administrator may not sign");
        }
        return switch (type) {
            case STATUS -> this::status;
            case APPROVE -> node.signing::approve;
            case PRESIGN -> node.signing::presign;
            case SIGN -> node.signing::sign;
            case FROST -> node.signing::frost;
            case DEAL -> node.ceremonies::deal;
            case CERTIFICATE ->
                (call, in) -> {
                    node.ceremonies.activate(Certificate.read(in));
                    return CompletableFuture.completedFuture(new byte[0]);
                };
            default -> throw new Refusal(ErrorCode.INVALID_REQUEST, type + " is not a client's to send");
        };
    }

    /** Of one key, or of all if the id is empty. */
    private CompletableFuture<byte[]> status(Call call, In in) {
        String keyId = in.text();
        node.keys.requireWritable();
        List<KeyStatus> statuses = keyId.isEmpty()
                ? node.keys.statuses()
                : node.keys.find(keyId).map(KeyState::status).stream().toList();
        return CompletableFuture.completedFuture(
                new Out().list(statuses, KeyStatus::write).toBytes());
    }
}
