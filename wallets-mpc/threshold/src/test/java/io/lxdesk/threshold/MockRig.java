package io.lxdesk.threshold;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.lxdesk.ErrorCode;
import io.lxdesk.Order;
import io.lxdesk.threshold.internal.codec.In;
import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.key.Certificate;
import io.lxdesk.threshold.internal.key.KeyConf;
import io.lxdesk.threshold.internal.key.KeyPath;
import io.lxdesk.threshold.internal.key.KeyShare;
import io.lxdesk.threshold.internal.key.Terms;
import io.lxdesk.threshold.internal.protocol.DealingPlan;
import io.lxdesk.threshold.internal.rpc.KeyStatus;
import io.lxdesk.threshold.internal.rpc.Refusal;
import io.lxdesk.threshold.internal.rpc.SigningHeader;
import io.lxdesk.threshold.internal.rpc.SigningItem;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.spec.X509EncodedKeySpec;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;

/** A rig with the means to misbehave: the nodes' stores, logins for raw clients, and stand-ins for nodes. */
abstract class MockRig extends Rig {
    /** The id that {@link #newKey} gives, so that a node's settings can name the key before it exists. */
    static final String KEY = "key-a";

    final Map<Integer, ShareStore> stores = new HashMap<>();
    final SignerLogin thiefLogin = SignerLogin.generate();
    final SignerLogin operatorLogin = SignerLogin.generate();
    final List<String> alerts = new CopyOnWriteArrayList<>();

    @Override
    SignerNode.Builder node(int id, Cluster nodes, ShareStore store) {
        stores.put(id, store);
        return super.node(id, nodes, store)
                .client("thief", SignerNode.Role.TRADER, thiefLogin.credential())
                .client("operator", SignerNode.Role.ADMIN, operatorLogin.credential())
                .alerts(alerts::add);
    }

    /** A new connection with a valid trader's login. */
    RawClient thief() {
        return own(new RawClient(cluster.cluster(), thiefLogin));
    }

    RawClient operator() {
        return own(new RawClient(cluster.cluster(), operatorLogin));
    }

    Terms terms(String keyId, KeyScheme scheme, int epoch, int threshold, List<Integer> parties) {
        SortedMap<Integer, String> roster = new TreeMap<>();
        parties.forEach(id -> roster.put(id, stores.get(id).identity()));
        return new Terms(keyId, scheme, epoch, threshold, roster);
    }

    KeyConf newKey(KeyScheme scheme, int threshold, Integer... parties) {
        return newKey(terms(KEY, scheme, 1, threshold, List.of(parties)));
    }

    KeyConf newKey(Terms terms) {
        RawClient operator = operator();
        Certificate certificate = operator.deal(new DealingPlan("new", terms, terms.ids(), null));
        operator.deliver(certificate, terms.ids());
        return certificate.conf;
    }

    /** These nodes deal the key among themselves. */
    DealingPlan redeal(KeyConf old, int epoch, Integer... parties) {
        return new DealingPlan(
                UUID.randomUUID().toString(),
                terms(KEY, old.terms.scheme(), epoch, old.terms.threshold(), List.of(parties)),
                List.of(parties),
                old);
    }

    static SigningHeader header(KeyConf conf, Integer... signers) {
        return SigningHeader.of(
                conf, List.of(signers), KeyPath.ROOT, UUID.randomUUID().toString());
    }

    SigningItem item(Order order) {
        return SigningItem.of(request(order));
    }

    /** The active share, read from the node's store. */
    KeyShare shareOf(int node, String keyId) {
        In in = In.of(stores.get(node).records().all().get("key/" + keyId));
        in.u8();
        in.optional(Certificate::read);
        return in.optional(holding -> {
            KeyConf.read(holding);
            return holding.optional(KeyShare::read);
        });
    }

    MockNode replace(int node) {
        KeyStatus status = operator().status(node, KEY);
        cluster.stop(node);
        return own(new MockNode(cluster.cluster(), node, stores.get(node).identityKey(), status));
    }

    /** Has the nodes sign with FROST, and checks the signature with the JDK. */
    void assertSignsEd25519() throws GeneralSecurityException {
        SchnorrKey key = trader.schnorr(KEY);
        byte[] message = "a message".getBytes(UTF_8);
        byte[] encoded = new Out()
                .raw(HexFormat.of().parseHex("302a300506032b6570032100"))
                .raw(key.publicKey())
                .toBytes();
        java.security.Signature verifier = java.security.Signature.getInstance("Ed25519");
        verifier.initVerify(KeyFactory.getInstance("Ed25519").generatePublic(new X509EncodedKeySpec(encoded)));
        verifier.update(message);
        assertThat(verifier.verify(key.sign(message))).isTrue();
    }

    static Refusal refusalOf(CompletableFuture<?> answer) {
        Throwable failure = answer.handle((body, thrown) -> thrown).join();
        assertThat(failure).as("the node's refusal").isInstanceOf(Refusal.class);
        return (Refusal) failure;
    }

    static void assertRefused(ErrorCode code, String words, CompletableFuture<?> answer) {
        Refusal refusal = refusalOf(answer);
        assertThat(refusal).hasMessageContaining(words);
        assertThat(refusal.code).isEqualTo(code);
    }

    /** Waits for them all, and returns the positions of those that were answered. */
    static List<Integer> answered(List<CompletableFuture<byte[]>> answers) {
        return IntStream.range(0, answers.size())
                .filter(i -> answers.get(i)
                        .handle((body, failure) -> failure == null)
                        .join())
                .boxed()
                .toList();
    }
}
