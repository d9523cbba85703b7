package io.lxdesk.threshold;

/** What a key signs with. A key is never shared between schemes. Later releases may add more. */
public enum KeyScheme {
    /** ECDSA on secp256k1, by DKLs23. Orders are signed with this. */
    ECDSA,
    /** Ed25519, by FROST. */
    ED25519,
    /** Bitcoin's Schnorr signatures, by FROST. */
    BIP340
}
