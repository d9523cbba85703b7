package io.lxdesk.custody.internal;

import io.lxdesk.signing.Address;
import io.lxdesk.signing.SignRequest;
import io.lxdesk.signing.Signature;
import io.lxdesk.signing.WalletAdapter;
import io.lxdesk.spi.MeterSink;
import io.lxdesk.spi.Metered;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** One key at a custodian. Any thread may call it, and it never blocks. */
final class CustodyWallet implements WalletAdapter, Metered {
    private final Engine engine;
    private final Provider provider;
    private final String ids;
    private final Address address;

    CustodyWallet(Engine engine, Provider provider, String ids, Address address) {
        this.engine = engine;
        this.provider = provider;
        this.ids = ids;
        this.address = address;
    }

    @Override
    public String custody() {
        return engine.custody();
    }

    @Override
    public void report(MeterSink sink) {
        engine.report(sink);
    }

    @Override
    public Address address() {
        return address;
    }

    @Override
    public CompletableFuture<Signature> sign(SignRequest request) {
        CompletableFuture<List<Signature>> all = signAll(List.of(request));
        CompletableFuture<Signature> one = all.thenApply(signatures -> signatures.get(0));
        one.whenComplete((signature, failure) -> all.cancel(false));
        return one;
    }

    @Override
    public CompletableFuture<List<Signature>> signAll(List<SignRequest> requests) {
        int size =
                provider.batchSize(requests.stream().map(SignRequest::message).toList());
        CompletableFuture<List<Signature>> all = new CompletableFuture<>();
        List<CompletableFuture<List<Signature>>> parts = new ArrayList<>();
        try {
            for (int from = 0; from < requests.size() && !all.isDone(); from += size) {
                List<SignRequest> some = requests.subList(from, Math.min(requests.size(), from + size));
                Instant deadline = some.stream()
                        .map(SignRequest::deadline)
                        .min(Comparator.naturalOrder())
                        .orElseThrow();
                CompletableFuture<List<Signature>> part = engine.sign(provider, Ask.of(ids, address, some), deadline);
                parts.add(part);
                part.whenComplete((signatures, failure) -> {
                    if (failure != null) {
                        all.completeExceptionally(failure);
                    }
                });
            }
            CompletableFuture.allOf(parts.toArray(CompletableFuture<?>[]::new))
                    .thenRun(() -> all.complete(
                            parts.stream().flatMap(part -> part.join().stream()).toList()));
        } catch (RuntimeException e) {
            all.completeExceptionally(e);
        }
        all.whenComplete((signatures, failure) -> parts.forEach(part -> part.cancel(false)));
        return all;
    }

    @Override
    public String toString() {
        return engine.name + " wallet " + ids + " (" + address + ")";
    }
}
