package io.lxdesk.threshold;

import static org.assertj.core.api.Assertions.assertThat;

import io.lxdesk.threshold.internal.codec.In;
import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.key.KeyShare;
import io.lxdesk.threshold.internal.net.Frame;
import io.lxdesk.threshold.internal.net.IdentityKey;
import io.lxdesk.threshold.internal.net.Link;
import io.lxdesk.threshold.internal.net.Network;
import io.lxdesk.threshold.internal.protocol.Batch;
import io.lxdesk.threshold.internal.protocol.Dkls;
import io.lxdesk.threshold.internal.protocol.Envelope;
import io.lxdesk.threshold.internal.protocol.Protocol;
import io.lxdesk.threshold.internal.protocol.Session;
import io.lxdesk.threshold.internal.protocol.SignatureShare;
import io.lxdesk.threshold.internal.rpc.KeyStatus;
import io.lxdesk.threshold.internal.rpc.SigningHeader;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;

/** Stands in for a stopped node, with its identity and port. It reports its status, and leaves the rest to the test. */
final class MockNode implements AutoCloseable {
    /** A client's call. */
    record Request(Link link, Frame frame) {
        void answer(Frame.Type type, byte[] body) {
            link.send(new Frame(type, frame.call(), body));
        }
    }

    final BlockingQueue<Envelope> inbox = new LinkedBlockingQueue<>();
    final BlockingQueue<Request> requests = new LinkedBlockingQueue<>();
    /** Runs on the network's thread. */
    volatile Consumer<Request> onRequest = requests::add;

    volatile boolean answersLogins = true;
    volatile KeyStatus status;
    private final Cluster cluster;
    private final Network network;
    private final Map<Integer, CompletableFuture<Link>> links = new ConcurrentHashMap<>();

    MockNode(Cluster cluster, int id, IdentityKey identity, KeyStatus status) {
        this.cluster = cluster;
        this.status = status;
        this.network = new Network("mock-node", identity);
        network.listen(
                SignerNode.bind(
                        SignerNode.loopback(cluster.node(id).orElseThrow().port())),
                (link, pin) -> {
                    link.trust();
                    link.onFrame(frame -> onFrame(new Request(link, frame)));
                });
    }

    private void onFrame(Request request) {
        switch (request.frame().type()) {
            case ENVELOPE -> inbox.add(In.read(request.frame().body(), Envelope::read));
            case STATUS ->
                request.answer(
                        Frame.Type.OK,
                        new Out().list(List.of(status), KeyStatus::write).toBytes());
            case CERTIFICATE -> request.answer(Frame.Type.OK, new byte[0]);
            case CANCEL -> {}
            case LOGIN -> {
                if (answersLogins) {
                    request.answer(Frame.Type.OK, new byte[0]);
                }
            }
            default -> onRequest.accept(request);
        }
    }

    void send(Envelope message) {
        links.computeIfAbsent(message.to(), id -> network.dial(cluster.node(id).orElseThrow()))
                .thenAccept(link -> link.send(new Frame(Frame.Type.ENVELOPE, 0, RawClient.bytes(message::write))));
    }

    /** Plays a protocol honestly, to its end. */
    <T> T play(Protocol<T> protocol) throws InterruptedException {
        Session<T> session = new Session<>(protocol);
        for (session.advance(this::send); session.result() == null; session.advance(this::send)) {
            session.offer(inbox.take());
        }
        return session.result();
    }

    /** The session that a node with this share would run for one digest. */
    static Protocol<List<SignatureShare>> signing(KeyShare share, SigningHeader header, byte[] digest) {
        Dkls.Signer signer = new Dkls.Signer(
                share.copyFor(header.signers()),
                header.signers(),
                header.path(),
                (peer, check, passes) ->
                        assertThat(passes.getAsBoolean()).as(check).isTrue(),
                new SecureRandom());
        return new Batch<>(List.of(Dkls.signing(signer, header.instanceId(0), digest)));
    }

    /** The first message to the one other signer, with a wrong fold at the end of its OT extension. */
    static Envelope badExtension(KeyShare share, SigningHeader header, byte[] digest) {
        List<Envelope> sent = new ArrayList<>();
        new Session<>(signing(share, header, digest)).advance(sent::add);
        byte[] body = sent.get(0).body();
        body[body.length - 1] ^= 1;
        return sent.get(0);
    }

    @Override
    public void close() {
        network.close();
    }
}
