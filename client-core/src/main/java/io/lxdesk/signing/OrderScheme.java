package io.lxdesk.signing;

import io.lxdesk.Order;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A venue's way to turn an order into a digest. Implementations are immutable: any thread may use them. */
public interface OrderScheme {
    String name();

    /** The contract that may execute orders signed this way; null if the signature names none. */
    @Nullable
    Address destination();

    byte[] digest(Order order, long nonce, long expiryMs);

    /** The order as EIP-712 typed data with the same digest; empty if the scheme is not EIP-712. */
    Optional<TypedData> typedData(Order order, long nonce, long expiryMs);
}
