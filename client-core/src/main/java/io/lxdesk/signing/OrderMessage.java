package io.lxdesk.signing;

import io.lxdesk.Order;
import java.util.Optional;

/**
 * An order as it is signed, with all that a signer needs to rebuild the digest. Immutable; any thread may use one.
 *
 * @param expiryMs when the venue stops honouring the signature, in Unix milliseconds
 */
public record OrderMessage(OrderScheme scheme, Order order, long nonce, long expiryMs) implements Signable {
    @Override
    public byte[] digest() {
        return scheme.digest(order, nonce, expiryMs);
    }

    @Override
    public Optional<TypedData> typedData() {
        return scheme.typedData(order, nonce, expiryMs);
    }
}
