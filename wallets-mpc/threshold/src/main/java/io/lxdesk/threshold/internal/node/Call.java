package io.lxdesk.threshold.internal.node;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/**
 * One request of a client that has logged in.
 *
 * @param cancelled completes if the client gives up or goes away
 */
record Call(
        String caller,
        PresignaturePool pool,
        Executor workers,
        CompletableFuture<Void> cancelled,
        Consumer<String> progress,
        long startNs) {}
