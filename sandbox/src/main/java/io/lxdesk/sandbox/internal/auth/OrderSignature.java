package io.lxdesk.sandbox.internal.auth;

import java.math.BigInteger;

/** What signing adds to an order. Both numbers fit 256 unsigned bits. */
public record OrderSignature(BigInteger nonce, BigInteger expiryMs, String hex) {}
