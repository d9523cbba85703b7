package io.lxdesk.signing;

import java.time.Instant;

/**
 * One request to a wallet. Immutable; any thread may use one.
 *
 * @param id unique to this request, and so fit to be an idempotency key
 * @param deadline when the client stops waiting, and the wallet should give up
 */
public record SignRequest(String id, Signable message, Instant deadline) {}
