package io.lxdesk;

import static java.util.Objects.requireNonNull;

import io.lxdesk.internal.CipherSuites;
import io.lxdesk.internal.KeyFiles;
import io.lxdesk.internal.KeyPins;
import io.lxdesk.internal.TlsSettings;
import java.nio.file.Path;
import java.util.function.Consumer;

/**
 * The TLS settings of a client. Immutable: each setter returns a new one, so any thread may use or keep one. A setter
 * that takes a file reads it at once, and so blocks; passwords are not kept. A bad value or file throws
 * {@link IllegalArgumentException} naming it.
 */
public final class Tls {
    /** TLS 1.3, with the venue's certificate checked against the JVM's trust store and the endpoint's host. */
    public static final Tls DEFAULT = new Tls(new TlsSettings());

    /** A version of the protocol. */
    public enum Version {
        TLS_1_2,
        TLS_1_3
    }

    /** What runs the protocol. Certificates are checked in the same way on each. */
    public enum Provider {
        /** BoringSSL if it is on the class path and can keep to {@link Tls#ciphers}, and otherwise the JDK. */
        AUTOMATIC,
        JDK,
        /** Needs {@code netty-tcnative-boringssl-static} on the class path. */
        BORINGSSL
    }

    private final TlsSettings settings;

    private Tls(TlsSettings settings) {
        this.settings = settings;
    }

    /** Default: TLS 1.3. */
    public Tls minVersion(Version version) {
        return with(s -> s.minVersion = requireNonNull(version));
    }

    /** Trusts the certificates in this PEM file, in place of the JVM's trust store. */
    public Tls trust(Path pemBundle) {
        return with(s -> s.trusted = KeyFiles.certificates(pemBundle));
    }

    /**
     * Shows this certificate to a venue that asks for one. Both may be in the same file.
     *
     * @param pemChain the client's certificate, then each issuer in turn
     * @param pemKey its RSA or EC key, in PKCS#8 or the traditional form
     */
    public Tls identity(Path pemChain, Path pemKey) {
        return with(s -> s.identity = KeyFiles.pem(pemChain, pemKey, null));
    }

    /** As {@link #identity(Path, Path)}, for an encrypted key. */
    public Tls identity(Path pemChain, Path pemKey, char[] password) {
        return with(s -> s.identity = KeyFiles.pem(pemChain, pemKey, requireNonNull(password)));
    }

    /** As {@link #identity(Path, Path)}, from a PKCS#12 file that holds one key. */
    public Tls identityPkcs12(Path file, char[] password) {
        return with(s -> s.identity = KeyFiles.pkcs12(file, requireNonNull(password)));
    }

    /**
     * Allows these cipher suites and no others, so a version with none in the list is not offered. Default: those with
     * forward secrecy and AES-GCM or ChaCha20.
     *
     * @param list JSSE or OpenSSL names, between colons or commas. Keywords such as {@code HIGH} are not names.
     */
    public Tls ciphers(String list) {
        return with(s -> s.ciphers = CipherSuites.parse(list));
    }

    /**
     * Also requires one of these public keys in the venue's verified chain. With either {@code insecure} switch, it
     * must be the key of the venue's own certificate.
     *
     * @param pins each {@code sha256/} and the Base64 of the hash of a SubjectPublicKeyInfo
     */
    public Tls pins(String... pins) {
        return with(s -> s.pins = KeyPins.parse(pins));
    }

    /** Default: {@link Provider#AUTOMATIC}. */
    public Tls provider(Provider provider) {
        return with(s -> s.provider = requireNonNull(provider));
    }

    /** Accepts a certificate whatever its issuer, dates and names. Without {@link #pins}, anyone can be the venue. */
    public Tls insecureSkipPeerVerification() {
        return with(s -> s.verifyPeer = false);
    }

    /** Accepts a trusted certificate for any name. Without {@link #pins}, whoever holds one can be the venue. */
    public Tls insecureSkipHostVerification() {
        return with(s -> s.verifyHost = false);
    }

    TlsSettings settings() {
        return settings;
    }

    private Tls with(Consumer<TlsSettings> change) {
        TlsSettings copy = settings.copy();
        change.accept(copy);
        return new Tls(copy);
    }

    @Override
    public String toString() {
        return "Tls[minVersion=" + settings.minVersion + ", provider=" + settings.provider + ", verifyPeer="
                + settings.verifyPeer + ", verifyHost=" + settings.verifyHost + ", pins=" + settings.pins.size()
                + ", identity=" + (settings.identity == null ? "none" : "redacted") + "]";
    }
}
