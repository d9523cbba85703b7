package io.lxdesk.internal;

import io.lxdesk.Tls;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a {@link Tls} has been told. It changes only a fresh copy, so a shared instance never changes. */
public final class TlsSettings implements Cloneable {
    public Tls.Version minVersion = Tls.Version.TLS_1_3;
    public Tls.Provider provider = Tls.Provider.AUTOMATIC;

    /** Empty for the JVM's trust store. */
    public List<X509Certificate> trusted = List.of();

    public KeyStore.@Nullable PrivateKeyEntry identity;

    /** JSSE names; empty for the defaults. */
    public List<String> ciphers = List.of();

    public Set<String> pins = Set.of();
    public boolean verifyPeer = true;
    public boolean verifyHost = true;

    /** Whether only the venue can complete a handshake. With a check off, a pin names the venue's own key. */
    boolean authenticatesPeer() {
        return (verifyPeer && verifyHost) || !pins.isEmpty();
    }

    public TlsSettings copy() {
        try {
            return (TlsSettings) super.clone();
        } catch (CloneNotSupportedException e) {
            throw new AssertionError(e);
        }
    }
}
