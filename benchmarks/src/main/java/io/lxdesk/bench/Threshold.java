package io.lxdesk.bench;

import static java.util.Objects.requireNonNull;

import io.lxdesk.signing.OrderMessage;
import io.lxdesk.threshold.KeyScheme;
import io.lxdesk.threshold.SignerLogin;
import io.lxdesk.threshold.internal.codec.In;
import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.key.KeyConf;
import io.lxdesk.threshold.internal.key.KeyPath;
import io.lxdesk.threshold.internal.key.KeyShare;
import io.lxdesk.threshold.internal.key.Terms;
import io.lxdesk.threshold.internal.protocol.Ban;
import io.lxdesk.threshold.internal.protocol.Dealing;
import io.lxdesk.threshold.internal.protocol.DealingPlan;
import io.lxdesk.threshold.internal.protocol.Dkls;
import io.lxdesk.threshold.internal.protocol.EcdsaKey;
import io.lxdesk.threshold.internal.protocol.Envelope;
import io.lxdesk.threshold.internal.protocol.Presignature;
import io.lxdesk.threshold.internal.protocol.Protocol;
import io.lxdesk.threshold.internal.protocol.Session;
import io.lxdesk.threshold.internal.protocol.SignatureShare;
import java.security.SecureRandom;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/** DKLs23 with every party on one thread. As in the peer, messages are bytes, and each signer checks the result. */
final class Threshold implements Budget.Turn {
    private final SignatureTimes times = new SignatureTimes();
    private final SecureRandom random = new SecureRandom();
    private final List<Integer> signers;
    private final List<KeyShare> shares;
    private final EcdsaKey key;
    private long nonce;
    private long bytes;

    private Threshold(int threshold, int size) {
        SortedMap<Integer, String> roster = new TreeMap<>();
        IntStream.rangeClosed(1, size)
                .forEach(id -> roster.put(id, SignerLogin.generate().credential()));
        Terms terms = new Terms("benchmark", KeyScheme.ECDSA, 1, threshold, roster);
        DealingPlan plan = new DealingPlan("benchmark", terms, terms.ids(), null);
        this.signers = terms.ids().subList(0, threshold);
        this.shares = play(terms.ids().stream()
                        .map(id -> new Dealing(plan, id, null, random))
                        .toList())
                .stream()
                .limit(threshold)
                .map(result -> requireNonNull(result.share()))
                .toList();
        this.key = new EcdsaKey(shares.get(0).conf.publicKey);
    }

    static void measure(Budget budget, Figures figures) throws Exception {
        System.err.println("Timing threshold signatures on one thread");
        CompletableFuture<Threshold> dealing = CompletableFuture.supplyAsync(() -> new Threshold(3, 5));
        Threshold small = new Threshold(2, 3);
        try (DklsPeer peer = DklsPeer.start()) {
            Threshold large = dealing.join();
            new Budget(budget.slice().multipliedBy(2), budget.warmUpRounds() / 2, budget.rounds())
                    .interleave(peer == null ? List.of(small, large) : List.of(small, large, peer));
            if (peer == null) {
                System.err.println("Running without the npm peer, which needs Node.js and npm.");
            } else {
                figures.put("dkls_peer_over_sign", peer.times.wholeNs() / small.times.wholeNs());
                figures.put("dkls_peer_over_online", peer.times.onlineNs() / small.times.onlineNs());
                figures.put("dkls_peer_sign_ns", peer.times.wholeNs());
                figures.put("dkls_peer_online_ns", peer.times.onlineNs());
            }
            small.report("dkls_", figures);
            large.report("dkls_3_of_5_", figures);
        }
    }

    private void report(String prefix, Figures figures) {
        figures.put(prefix + "sign_ns", times.wholeNs());
        figures.put(prefix + "online_ns", times.onlineNs());
        figures.put(prefix + "bytes", (double) bytes);
    }

    @Override
    public void run(long untilNs, boolean measured) {
        do {
            sign(measured);
        } while (System.nanoTime() - untilNs < 0);
    }

    private void sign(boolean measured) {
        OrderMessage order = new OrderMessage(Signing.SCHEME, Contender.ORDER, ++nonce, 1);
        KeyConf conf = shares.get(0).conf;
        byte[] requestId = new Out().i64(nonce).toBytes();
        bytes = 0;
        long startNs = System.nanoTime();
        List<Presignature> presignatures = play(shares.stream()
                .map(share -> Dkls.presigning(
                        new Dkls.Signer(share.copyFor(signers), signers, KeyPath.ROOT, Threshold::require, random),
                        requestId))
                .toList());
        long presignedNs = System.nanoTime();
        List<byte[]> messages = new ArrayList<>();
        for (Presignature presignature : presignatures) {
            Out out = new Out();
            presignature
                    .sign(new Presignature.Use(conf, signers, KeyPath.ROOT), order)
                    .write(out);
            messages.add(out.toBytes());
        }
        for (byte[] own : messages) {
            key.combine(
                    order.digest(),
                    messages.stream()
                            .map(message -> In.read(message, SignatureShare::read))
                            .toList());
            bytes += own.length;
        }
        long endNs = System.nanoTime();
        if (measured) {
            times.add(endNs - startNs, endNs - presignedNs);
        }
    }

    private static void require(int peer, String check, BooleanSupplier passes) {
        if (!passes.getAsBoolean()) {
            throw new Ban(peer, check);
        }
    }

    private <T> List<T> play(List<? extends Protocol<T>> parties) {
        Map<Integer, Session<T>> sessions = new TreeMap<>();
        parties.forEach(party -> sessions.put(party.self(), new Session<>(party)));
        Deque<Envelope> messages = new ArrayDeque<>();
        sessions.values().forEach(session -> session.advance(messages::add));
        for (Envelope message = messages.poll(); message != null; message = messages.poll()) {
            Session<T> session = requireNonNull(sessions.get(message.to()));
            bytes += message.body().length;
            session.offer(message);
            session.advance(messages::add);
        }
        return sessions.values().stream()
                .map(session -> requireNonNull(session.result()))
                .toList();
    }
}
