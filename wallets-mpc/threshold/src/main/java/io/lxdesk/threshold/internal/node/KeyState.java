package io.lxdesk.threshold.internal.node;

import io.lxdesk.ErrorCode;
import io.lxdesk.threshold.internal.codec.In;
import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.key.Certificate;
import io.lxdesk.threshold.internal.key.KeyConf;
import io.lxdesk.threshold.internal.key.KeyShare;
import io.lxdesk.threshold.internal.key.Terms;
import io.lxdesk.threshold.internal.math.Scalar;
import io.lxdesk.threshold.internal.protocol.Abort;
import io.lxdesk.threshold.internal.protocol.Ban;
import io.lxdesk.threshold.internal.protocol.Dealing;
import io.lxdesk.threshold.internal.protocol.DealingPlan;
import io.lxdesk.threshold.internal.protocol.Guard;
import io.lxdesk.threshold.internal.rpc.KeyStatus;
import io.lxdesk.threshold.internal.rpc.Refusal;
import io.lxdesk.threshold.internal.rpc.SigningHeader;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that a node keeps of one key, under one lock. Each change is saved before the lock is let go.
 *
 * <p>Stored as: version byte 1, the certificate and share of the active epoch, and the pending epochs.
 */
final class KeyState {
    private static final int VERSION = 1;

    /** An epoch that this node took part in. A dealer who is leaving has no share of it. */
    private record Holding(KeyConf conf, @Nullable KeyShare share, boolean restored) {
        void wipe() {
            if (share != null) {
                share.wipe();
            }
        }

        void write(Out out) {
            conf.write(out);
            out.optional(share, KeyShare::write).flag(restored);
        }

        static Holding read(In in) {
            return new Holding(KeyConf.read(in), in.optional(KeyShare::read), in.flag());
        }
    }

    private final String keyId;
    private final KeyRing ring;
    private final NavigableMap<Integer, Holding> pending = new TreeMap<>();
    private @Nullable Certificate certificate;
    private @Nullable Holding active;
    /** For readers who must not wait for the lock. Null until it is loaded or saved. */
    volatile @Nullable KeyStatus lastStatus;

    KeyState(String keyId, KeyRing ring) {
        this.keyId = keyId;
        this.ring = ring;
    }

    synchronized KeyState load(In in) {
        int version = in.u8();
        if (version != VERSION) {
            throw new IllegalArgumentException(
                    "key " + keyId + " is stored in version " + version + ", which needs a later release");
        }
        certificate = in.optional(Certificate::read);
        active = in.optional(Holding::read);
        in.list(Integer.MAX_VALUE, Holding::read).forEach(holding -> pending.put(holding.conf.terms.epoch(), holding));
        lastStatus = status();
        return this;
    }

    private void save() {
        lastStatus = status();
        ring.save(
                keyId,
                () -> new Out()
                        .u8(VERSION)
                        .optional(certificate, Certificate::write)
                        .optional(active, Holding::write)
                        .list(pending.values(), Holding::write)
                        .toBytes());
    }

    /** A backup may predate a ban, so its shares may deal and must not sign. */
    synchronized void markRestored() {
        UnaryOperator<Holding> mark = holding -> new Holding(holding.conf, holding.share, true);
        active = active == null ? null : mark.apply(active);
        pending.replaceAll((epoch, holding) -> mark.apply(holding));
        save();
    }

    synchronized KeyStatus status() {
        KeyShare share = active == null ? null : active.share;
        return new KeyStatus(
                keyId,
                certificate,
                share != null,
                active != null && active.restored,
                highestEpoch(),
                share == null ? List.of() : share.banned());
    }

    private int highestEpoch() {
        return Math.max(active == null ? 0 : active.conf.terms.epoch(), pending.isEmpty() ? 0 : pending.lastKey());
    }

    /** Runs the action under the lock, if these signers may sign in this epoch. It must not keep the share. */
    synchronized <T> T whileUsable(SigningHeader header, Function<KeyShare, T> action) {
        ring.requireWritable();
        if (active == null || active.share == null || !header.names(active.conf)) {
            throw new Refusal(ErrorCode.INSUFFICIENT_SIGNERS, "it has no share of that epoch of key " + keyId);
        }
        if (active.restored) {
            throw new Refusal(
                    ErrorCode.INSUFFICIENT_SIGNERS, "its share is from a backup, and signs only after a refresh");
        }
        List<Integer> banned = active.share.banned();
        for (int signer : active.conf.checkSigners(header.signers())) {
            if (banned.contains(signer)) {
                throw new Abort(signer, "is banned until the key is refreshed");
            }
        }
        return action.apply(active.share);
    }

    KeyConf requireUsable(SigningHeader header) {
        return whileUsable(header, share -> share.conf);
    }

    Guard guard(SigningHeader header) {
        return (peer, check, passes) -> whileUsable(header, share -> {
            if (!passes.getAsBoolean()) {
                Ban ban = new Ban(peer, check);
                share.ban(peer);
                try {
                    save();
                } finally {
                    ring.listener.banned(share.conf, ban);
                }
                throw ban;
            }
            return share.conf;
        });
    }

    /** Checks that this node may take part, and returns a copy of the share that it deals from, if it deals. */
    synchronized @Nullable Scalar prepare(DealingPlan plan, int self) {
        requireFits(plan.terms(), plan.old());
        if (plan.old() == null || !plan.dealers().contains(self)) {
            return null;
        }
        if (active == null || active.share == null || !active.conf.equals(plan.old())) {
            throw new Refusal(ErrorCode.INSUFFICIENT_SIGNERS, "it has no share of the epoch to deal from");
        }
        return active.share.secret.copy();
    }

    private void requireFits(Terms terms, @Nullable KeyConf sameKey) {
        ring.requireWritable();
        if (terms.epoch() <= highestEpoch()) {
            throw new Refusal(
                    ErrorCode.INVALID_REQUEST,
                    "it has already taken part in epoch " + highestEpoch() + " of key " + keyId);
        }
        // Activating another key under this id would erase this one.
        if (Stream.concat(Stream.ofNullable(active), pending.values().stream())
                .anyMatch(held -> sameKey == null || !held.conf.isSameKeyAs(sameKey))) {
            throw new Refusal(ErrorCode.INVALID_REQUEST, "it holds another key under the id " + keyId);
        }
    }

    /** It is kept, however long that takes, until a certificate of this or a later epoch comes: one may exist. */
    synchronized void storePending(Dealing.Result result) {
        requireFits(result.conf().terms, result.conf());
        pending.put(result.conf().terms.epoch(), new Holding(result.conf(), result.share(), false));
        save();
    }

    /** Moves to the certificate's epoch and erases all older shares, or returns false. */
    synchronized boolean activate(Certificate proof, String ownIdentity) {
        ring.requireWritable();
        int epoch = proof.conf.terms.epoch();
        Holding next = pending.get(epoch);
        if (next == null || !next.conf.equals(proof.conf)) {
            if (!wasLeftOutOf(proof.conf, ownIdentity)) {
                return false;
            }
            next = new Holding(proof.conf, null, false);
        }
        // Two ceremonies may take one number. If each certificate erased the other's shares, none would be left.
        Map<Integer, Holding> overtaken = pending.headMap(epoch, next.equals(pending.get(epoch)));
        List<Holding> older = new ArrayList<>(overtaken.values());
        Stream.ofNullable(active).forEach(older::add);
        older.remove(next);
        overtaken.clear();
        certificate = proof;
        active = next;
        save();
        older.forEach(Holding::wipe);
        return true;
    }

    /**
     * Whether to believe in an epoch that this node had no part in. Any two nodes can sign a certificate, so it must
     * bear a threshold of the present holders' signatures, one of whom is honest. A restored share is never given up
     * this way: someone brought it back because it is needed.
     */
    private boolean wasLeftOutOf(KeyConf conf, String ownIdentity) {
        if (active == null
                || active.restored
                || !conf.isSameKeyAs(active.conf)
                || conf.terms.epoch() <= active.conf.terms.epoch()) {
            return false;
        }
        Collection<String> signatories = conf.terms.roster().values();
        return !signatories.contains(ownIdentity)
                && active.conf.terms.roster().values().stream()
                                .filter(signatories::contains)
                                .count()
                        >= active.conf.terms.threshold();
    }

    synchronized void wipe() {
        Stream.concat(Stream.ofNullable(active), pending.values().stream()).forEach(Holding::wipe);
    }
}
