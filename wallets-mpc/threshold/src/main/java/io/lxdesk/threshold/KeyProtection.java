package io.lxdesk.threshold;

import io.lxdesk.threshold.internal.store.KeyWrap;
import io.lxdesk.threshold.internal.store.PassphraseWrap;
import io.lxdesk.threshold.internal.store.TokenWrap;
import java.nio.file.Path;

/**
 * What a {@link ShareStore}'s data key is wrapped by. It keeps a copy of the secret, so wipe your array at once, and
 * drop this object once the store is open. Immutable; any thread may use one.
 */
public final class KeyProtection {
    final KeyWrap wrap;

    KeyProtection(KeyWrap wrap) {
        this.wrap = wrap;
    }

    /**
     * A passphrase, in Unicode's form NFC and stretched by Argon2id.
     *
     * @throws IllegalArgumentException if it has fewer than 12 characters
     */
    public static KeyProtection passphrase(char[] passphrase) {
        return new KeyProtection(new PassphraseWrap(passphrase, PassphraseWrap.Cost.DEFAULT));
    }

    /**
     * A non-extractable AES key on a PKCS#11 token. Creating, restoring and rotating make the key if it is absent;
     * opening never does. Each use ends by logging this process out of the token.
     *
     * @param slotIndex the slot's place in the library's list, from 0; not its id
     */
    public static KeyProtection pkcs11(Path library, int slotIndex, String keyLabel, char[] pin) {
        return new KeyProtection(new TokenWrap(library, slotIndex, keyLabel, pin));
    }

    @Override
    public String toString() {
        return "KeyProtection[" + (wrap.kind() == KeyWrap.Kind.TOKEN ? wrap : "a passphrase") + "]";
    }
}
