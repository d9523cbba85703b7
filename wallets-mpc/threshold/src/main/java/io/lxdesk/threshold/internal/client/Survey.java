package io.lxdesk.threshold.internal.client;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import io.lxdesk.threshold.Cluster;
import io.lxdesk.threshold.KeyInfo;
import io.lxdesk.threshold.KeyScheme;
import io.lxdesk.threshold.internal.key.KeyConf;
import io.lxdesk.threshold.internal.key.KeyPath;
import io.lxdesk.threshold.internal.key.Terms;
import io.lxdesk.threshold.internal.protocol.FrostKey;
import io.lxdesk.threshold.internal.rpc.KeyStatus;
import io.lxdesk.threshold.internal.rpc.Refusal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the nodes said of their keys at one moment, and what follows from that. */
record Survey(Cluster cluster, SortedMap<Integer, List<KeyStatus>> answers, SortedMap<Integer, Refusal> failures) {
    Optional<KeyStatus> status(int node, String keyId) {
        return answers.getOrDefault(node, List.of()).stream()
                .filter(status -> status.keyId().equals(keyId))
                .findFirst();
    }

    /** The certified epochs of every key, signed by at least two pinned nodes, so that no one node made them up. */
    Stream<KeyConf> epochs() {
        return answers.values().stream()
                .flatMap(List::stream)
                .map(KeyStatus::certificate)
                .filter(Objects::nonNull)
                .map(certificate -> certificate.conf)
                .distinct()
                .filter(conf -> pinnedSignatories(conf) >= 2);
    }

    private long pinnedSignatories(KeyConf conf) {
        return conf.terms.ids().stream().filter(id -> isPinned(conf, id)).count();
    }

    /**
     * A key's epochs, the most believable first. Any two nodes can make a certificate, so the number of nodes that
     * stand by one counts for more than its epoch does.
     */
    List<KeyConf> epochsOf(String keyId) {
        List<KeyConf> claimed =
                epochs().filter(conf -> conf.terms.keyId().equals(keyId)).toList();
        // Fewer nodes than the threshold can make up another key under this id, but not with as many signatures.
        Optional<KeyConf> genuine = claimed.stream().max(Comparator.comparingLong(this::pinnedSignatories));
        return claimed.stream()
                .filter(conf -> conf.isSameKeyAs(genuine.orElseThrow()))
                .sorted(Comparator.<KeyConf, Boolean>comparing(
                                conf -> holders(conf).size() >= conf.terms.threshold())
                        .thenComparing(conf -> holders(conf).size())
                        .thenComparing(conf -> conf.terms.epoch())
                        .reversed())
                .toList();
    }

    /** The epoch in force. */
    KeyConf current(String keyId) {
        return epochsOf(keyId).stream().findFirst().orElseThrow(() -> answers.isEmpty() ? nobody() : notFound(keyId));
    }

    /** A key has at least two holders, so it may well exist if two nodes are missing. */
    private LxException notFound(String keyId) {
        return failures.size() < 2
                ? new LxException(ErrorCode.KEY_NOT_FOUND, "no node has key " + keyId + describeFailures())
                : new LxException(
                        ErrorCode.INSUFFICIENT_SIGNERS, "no node that answered has key " + keyId + describeFailures());
    }

    LxException nobody() {
        boolean unknown = failures.values().stream().anyMatch(failure -> failure.code == ErrorCode.INVALID_CREDENTIALS);
        return new LxException(
                unknown ? ErrorCode.INVALID_CREDENTIALS : ErrorCode.INSUFFICIENT_SIGNERS,
                "no signer node can be used" + describeFailures());
    }

    private String describeFailures() {
        return failures.entrySet().stream()
                .map(failure ->
                        "; node " + failure.getKey() + ": " + failure.getValue().getMessage())
                .collect(Collectors.joining());
    }

    private boolean isPinned(KeyConf conf, int node) {
        return cluster.node(node)
                .filter(known -> known.identity().equals(conf.terms.roster().get(node)))
                .isPresent();
    }

    /** The nodes that can deal from this epoch. */
    List<Integer> holders(KeyConf conf) {
        return conf.terms.ids().stream()
                .filter(id -> isPinned(conf, id)
                        && status(id, conf.terms.keyId())
                                .filter(status -> status.holds(conf))
                                .isPresent())
                .toList();
    }

    /** The nodes that can sign in it. */
    List<Integer> ready(KeyConf conf) {
        return holders(conf).stream()
                .filter(id -> !status(id, conf.terms.keyId()).orElseThrow().restored())
                .toList();
    }

    List<Integer> bansBy(int node, KeyConf conf) {
        return status(node, conf.terms.keyId())
                .filter(status -> status.holds(conf))
                .map(KeyStatus::banned)
                .orElse(List.of());
    }

    /** The state of each of the epoch's parties, and of any other node that still has a share. */
    List<KeyInfo.Holder> describe(KeyConf conf) {
        String keyId = conf.terms.keyId();
        Stream<Integer> others = answers.keySet().stream()
                .filter(id -> status(id, keyId).filter(KeyStatus::hasShare).isPresent());
        return Stream.concat(conf.terms.ids().stream(), others)
                .distinct()
                .sorted()
                .map(id -> new KeyInfo.Holder(id, stateOf(id, conf), bansBy(id, conf)))
                .toList();
    }

    private KeyInfo.State stateOf(int node, KeyConf conf) {
        if (!answers.containsKey(node)) {
            return KeyInfo.State.UNREACHABLE;
        }
        if (holders(conf).contains(node)) {
            return ready(conf).contains(node) ? KeyInfo.State.READY : KeyInfo.State.RESTORED;
        }
        return status(node, conf.terms.keyId()).filter(KeyStatus::hasShare).isPresent()
                ? KeyInfo.State.OTHER_EPOCH
                : KeyInfo.State.NO_SHARE;
    }

    /** Says what is the matter with each party that cannot take part. */
    String obstacles(KeyConf conf) {
        List<String> found = new ArrayList<>();
        for (KeyInfo.Holder holder : describe(conf)) {
            String problem = switch (holder.state()) {
                case READY -> holder.banned().isEmpty() ? "" : "it has banned " + holder.banned();
                case UNREACHABLE ->
                    Optional.ofNullable(failures.get(holder.node()))
                            .map(Refusal::getMessage)
                            .orElse("it is not in the cluster file");
                case RESTORED -> "its share is from a backup, and signs only after a refresh";
                case OTHER_EPOCH -> "its share is of another epoch";
                case NO_SHARE -> "it has no share";
            };
            if (!problem.isEmpty()) {
                found.add("node " + holder.node() + ": " + problem);
            }
        }
        return String.join("; ", found);
    }

    KeyInfo info(KeyConf conf) {
        Terms terms = conf.terms;
        byte[] publicKey = terms.scheme() == KeyScheme.ECDSA
                ? conf.publicKey.toBytes()
                : FrostKey.of(conf, KeyPath.ROOT, null).toBytes();
        return new KeyInfo(
                terms.keyId(),
                terms.scheme(),
                terms.epoch(),
                terms.threshold(),
                terms.ids(),
                HexFormat.of().formatHex(publicKey),
                describe(conf));
    }
}
