package io.lxdesk.threshold;

import io.lxdesk.signing.Address;
import io.lxdesk.signing.SignRequest;
import io.lxdesk.signing.Signature;
import io.lxdesk.signing.WalletAdapter;
import io.lxdesk.spi.MeterSink;
import io.lxdesk.spi.Metered;
import io.lxdesk.threshold.internal.client.EcdsaSigner;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * An ECDSA key on signer nodes, as a wallet. It signs with one live quorum and fails over to others, and follows the
 * key through refreshes and reshares among the nodes of its cluster. Any thread may call it, and nothing blocks.
 *
 * <p>An order, a cancel or a withdrawal takes one round trip while presignatures are ready, and a full exchange
 * otherwise. Any other message is sent as a bare digest, which nodes refuse unless their operators allow it. Signing
 * the same message twice gives two different signatures.
 */
public final class ThresholdWallet implements WalletAdapter, Metered, AutoCloseable {
    static final int DEFAULT_PRESIGNATURES = 64;
    static final int MAX_PRESIGNATURES = 4096;

    private final EcdsaSigner signer;
    private final Metered owner;
    final Stock stock;
    private final Consumer<ThresholdWallet> onClose;

    /** Which presignatures it keeps, and how many. */
    record Stock(String keyId, String path, int target) {}

    ThresholdWallet(EcdsaSigner signer, Stock stock, Metered owner, Consumer<ThresholdWallet> onClose) {
        this.stock = stock;
        this.owner = owner;
        this.signer = signer;
        this.onClose = onClose;
    }

    @Override
    public String custody() {
        return "threshold";
    }

    @Override
    public Address address() {
        return signer.address;
    }

    @Override
    public CompletableFuture<Signature> sign(SignRequest request) {
        CompletableFuture<List<Signature>> all = signAll(List.of(request));
        CompletableFuture<Signature> one = all.thenApply(signatures -> signatures.get(0));
        one.whenComplete((signature, failure) -> all.cancel(false));
        return one;
    }

    /** Up to 32 go in each exchange. */
    @Override
    public CompletableFuture<List<Signature>> signAll(List<SignRequest> requests) {
        return signer.signAll(requests);
    }

    public int presignaturesReady() {
        return signer.presignaturesReady();
    }

    /** The same as its {@link Signers}, so collect only one of them. */
    @Override
    public void report(MeterSink sink) {
        owner.report(sink);
    }

    /** Fails what is waiting, and stops refilling. Closing twice is harmless. */
    @Override
    public void close() {
        signer.close();
        onClose.accept(this);
    }

    @Override
    public String toString() {
        return "ThresholdWallet[" + address() + "]";
    }
}
