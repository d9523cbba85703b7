package io.lxdesk.signing;

import io.lxdesk.LxException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * Whoever holds the key. It is given the structured message, so that it can show it, judge it and hash it for itself.
 * The client trusts no answer: it recovers each signature against {@link #address()} before use.
 *
 * <p>Several of the client's worker threads call it at once, and never an I/O thread. It may compute there, but must
 * not wait for a network or a person. A failure is best an {@link LxException}, which reaches the caller with its code
 * and text; of any other exception only the type is recorded. The client cancels a future that it stops waiting for.
 */
public interface WalletAdapter {
    /** A short name for the kind of custody, such as {@code local}. */
    String custody();

    Address address();

    CompletableFuture<Signature> sign(SignRequest request);

    /** Signs a batch, in order, or fails whole. Override this where a batch is cheaper than its parts. */
    default CompletableFuture<List<Signature>> signAll(List<SignRequest> requests) {
        CompletableFuture<List<Signature>> all = new CompletableFuture<>();
        List<CompletableFuture<Signature>> parts = new ArrayList<>();
        try {
            for (SignRequest request : requests) {
                CompletableFuture<Signature> part = sign(request);
                // allOf alone would hold a failure back until the slowest part ends.
                part.whenComplete((signature, failure) -> {
                    if (failure != null) {
                        all.completeExceptionally(failure);
                    }
                });
                parts.add(part);
                if (all.isDone()) {
                    break;
                }
            }
            CompletableFuture.allOf(parts.toArray(CompletableFuture<?>[]::new))
                    .thenRun(() -> all.complete(
                            parts.stream().map(CompletableFuture::join).toList()));
        } catch (RuntimeException e) {
            all.completeExceptionally(e);
        }
        all.whenComplete((signatures, failure) -> parts.forEach(part -> part.cancel(false)));
        return all;
    }
}
