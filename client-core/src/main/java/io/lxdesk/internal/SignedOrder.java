package io.lxdesk.internal;

import io.lxdesk.signing.OrderMessage;
import io.lxdesk.signing.Signature;
import io.lxdesk.spi.Dialect;
import io.lxdesk.spi.WireBuffer;
import java.util.Arrays;

/** An order whose signature has been checked, with its bytes for the wire. */
sealed class SignedOrder permits SingleUseOrder {
    final String clientOrderId;
    final long nonce;
    final long expiryMs;
    final byte[] signature;

    /** The request without its id. */
    final byte[] wire;

    SignedOrder(String clientOrderId, OrderMessage message, Signature signature, Dialect dialect) {
        this.clientOrderId = clientOrderId;
        this.nonce = message.nonce();
        this.expiryMs = message.expiryMs();
        this.signature = signature.toBytes();
        WireBuffer buffer = new WireBuffer(512);
        dialect.encodeSignedPlace(message, signature, clientOrderId, buffer);
        this.wire = buffer.toByteArray();
    }

    /** Takes over another's content. The copies lie next to this object in memory. */
    SignedOrder(SignedOrder source) {
        this.nonce = source.nonce;
        this.expiryMs = source.expiryMs;
        this.clientOrderId = String.valueOf(source.clientOrderId.toCharArray());
        this.signature = source.signature.clone();
        this.wire = source.wire.clone();
        source.erase();
    }

    final void erase() {
        Arrays.fill(signature, (byte) 0);
        Arrays.fill(wire, (byte) 0);
    }
}
