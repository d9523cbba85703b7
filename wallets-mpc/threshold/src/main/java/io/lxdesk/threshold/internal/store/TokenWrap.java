package io.lxdesk.threshold.internal.store;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.AuthProvider;
import java.security.GeneralSecurityException;
import java.security.Key;
import java.security.KeyStore;
import java.security.Provider;
import java.security.ProviderException;
import java.security.Security;
import java.security.UnrecoverableKeyException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.Cipher;
import javax.crypto.KeyGenerator;

/** Wraps a data key under an AES key that never leaves a PKCS#11 token. */
public final class TokenWrap implements KeyWrap {
    /** These would end the quoted path in the provider's configuration, or be expanded in it. */
    private static final Pattern UNQUOTABLE = Pattern.compile("[\"$\\\\\\p{Cntrl}]");

    private static final Pattern TOKEN_CODE = Pattern.compile("CKR_[A-Z_]+");

    /** By configuration, since a provider cannot be closed. Also the lock: a login is shared by the whole process. */
    private static final Map<String, AuthProvider> PROVIDERS = new HashMap<>();

    private final Path library;
    private final int slotIndex;
    private final String label;
    private final char[] pin;

    private interface Operation {
        byte[] run(Provider token, KeyStore keys) throws GeneralSecurityException, IOException;
    }

    public TokenWrap(Path library, int slotIndex, String label, char[] pin) {
        this.library = library.toAbsolutePath();
        if (UNQUOTABLE.matcher(libraryText()).find()) {
            throw new IllegalArgumentException(
                    "the path of a PKCS#11 library cannot hold a quote, a dollar, a backslash or a control character");
        }
        if (slotIndex < 0) {
            throw new IllegalArgumentException("a slot index is 0 or more, not " + slotIndex);
        }
        if (label.isBlank() || label.chars().anyMatch(c -> c < ' ' || c > '~')) {
            throw new IllegalArgumentException("a key label is printable ASCII, and not blank");
        }
        if (pin.length == 0) {
            throw new IllegalArgumentException("the PIN is empty");
        }
        this.slotIndex = slotIndex;
        this.label = label;
        this.pin = pin.clone();
    }

    @Override
    public Kind kind() {
        return Kind.TOKEN;
    }

    @Override
    public byte[] wrap(byte[] dataKey, byte[] context) throws IOException {
        return loggedIn((token, keys) -> {
            if (!keys.containsAlias(label)) {
                KeyGenerator generator = KeyGenerator.getInstance("AES", token);
                generator.init(Gcm.KEY_SIZE * Byte.SIZE);
                keys.setEntry(label, new KeyStore.SecretKeyEntry(generator.generateKey()), null);
            }
            Key key = find(keys);
            byte[] wrapped = Gcm.seal(Gcm.on(token), key, context, dataKey);
            // A key that may only encrypt, or a token that picks its own nonce, must fail before the file depends on
            // it.
            Arrays.fill(Gcm.open(Gcm.on(token), key, context, wrapped), (byte) 0);
            return wrapped;
        });
    }

    @Override
    public byte[] unwrap(byte[] wrapped, byte[] context) throws IOException {
        return loggedIn((token, keys) -> {
            Key key = find(keys);
            Cipher cipher = Gcm.on(token);
            try {
                return Gcm.open(cipher, key, context, wrapped);
            } catch (GeneralSecurityException | ProviderException e) {
                // Tokens do not agree on the code for a bad tag.
                throw new IOException("the token's key '" + label + "' does not open it" + codeOf(e), e);
            }
        });
    }

    private Key find(KeyStore keys) throws GeneralSecurityException, IOException {
        Key key = keys.getKey(label, null);
        if (key == null) {
            throw new IOException("the token has no key '" + label + "'");
        }
        byte[] exposed = key.getEncoded();
        if (exposed != null) {
            Arrays.fill(exposed, (byte) 0);
        }
        if (exposed != null || !key.getAlgorithm().equals("AES")) {
            throw new IOException("the token's key '" + label + "' is not a non-extractable AES key");
        }
        return key;
    }

    private byte[] loggedIn(Operation operation) throws IOException {
        synchronized (PROVIDERS) {
            AuthProvider token = provider();
            try {
                try {
                    return operation.run(token, login(token));
                } finally {
                    // While a login lasts, any PIN is accepted.
                    token.logout();
                }
            } catch (GeneralSecurityException | ProviderException e) {
                throw new IOException("the token cannot use key '" + label + "' for AES-GCM" + codeOf(e), e);
            }
        }
    }

    private KeyStore login(Provider token) throws IOException {
        try {
            KeyStore keys = KeyStore.getInstance("PKCS11", token);
            keys.load(null, pin);
            return keys;
        } catch (IOException | GeneralSecurityException | ProviderException e) {
            boolean wrongPin = e.getCause() instanceof UnrecoverableKeyException;
            throw new IOException(wrongPin ? "the PIN is wrong" : "cannot log in to " + this + codeOf(e), e);
        }
    }

    private AuthProvider provider() throws IOException {
        String configuration = String.join(
                "\n",
                "--name = lxdesk",
                "library = \"" + libraryText() + "\"",
                "slotListIndex = " + slotIndex,
                "attributes(generate, CKO_SECRET_KEY, CKK_AES) = {",
                "CKA_PRIVATE = true",
                "CKA_SENSITIVE = true",
                "CKA_EXTRACTABLE = false",
                "CKA_ENCRYPT = true",
                "CKA_DECRYPT = true",
                "}");
        AuthProvider provider = PROVIDERS.get(configuration);
        if (provider == null) {
            Provider template = Security.getProvider("SunPKCS11");
            if (template == null) {
                throw new IOException("this Java runtime has no PKCS#11 provider");
            }
            if (!Files.isRegularFile(library)) {
                throw new IOException("there is no PKCS#11 library at " + library);
            }
            try {
                provider = (AuthProvider) template.configure(configuration);
            } catch (ProviderException | IllegalArgumentException e) {
                throw new IOException("cannot load " + this + codeOf(e), e);
            }
            PROVIDERS.put(configuration, provider);
        }
        return provider;
    }

    private String libraryText() {
        return library.toString().replace(File.separatorChar, '/');
    }

    /** The token's own code. The rest of the provider's texts is class names. */
    private static String codeOf(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            Matcher code = TOKEN_CODE.matcher(String.valueOf(cause.getMessage()));
            if (code.find()) {
                return " (" + code.group() + ")";
            }
        }
        return "";
    }

    @Override
    public String toString() {
        return "the token in slot " + slotIndex + " of " + library;
    }
}
