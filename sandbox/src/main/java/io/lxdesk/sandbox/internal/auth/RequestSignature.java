package io.lxdesk.sandbox.internal.auth;

/** An Ed25519 signature over one request. The key, nonce and signature are hex of the right length. */
public record RequestSignature(String key, long timestampMs, String nonce, String signature, String unsignedText) {}
