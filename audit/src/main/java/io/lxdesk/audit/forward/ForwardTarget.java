package io.lxdesk.audit.forward;

import io.lxdesk.audit.forward.internal.PostgresLogin;
import io.lxdesk.audit.forward.internal.PostgresSink;
import io.lxdesk.audit.forward.internal.Sink;
import io.lxdesk.audit.forward.internal.SyslogSink;
import java.time.Duration;
import java.util.function.Consumer;
import javax.net.ssl.SSLContext;

/**
 * Where a {@link Forwarder} sends records. Immutable; any thread may make or use one, and making one connects to
 * nothing. A bad value throws {@link IllegalArgumentException}.
 *
 * <p>A target's name is that of its cursor, and its label in metrics: 1 to 64 lower-case letters, digits and any of
 * {@code ._-}. Under a new name, it starts again from the oldest record.
 */
public final class ForwardTarget {
    /** RFC 5425 has every receiver take this much. */
    private static final int SAFE_MESSAGE_BYTES = 2048;

    final String name;
    final String place;
    final Opener opener;

    interface Opener {
        Sink open(String journal, Duration timeout, Consumer<String> warn);
    }

    private ForwardTarget(String name, String place, Opener opener) {
        // Lower case, since some file systems would give two spellings one cursor.
        if (!name.matches("[a-z0-9][a-z0-9._-]{0,63}")) {
            throw new IllegalArgumentException("a target's name has 1 to 64 lower-case letters, digits and any of ._-,"
                    + " and starts with a letter or a digit");
        }
        this.name = name;
        this.place = place;
        this.opener = opener;
    }

    /**
     * A receiver of syslog over TLS, which is sent messages of at most 2,048 bytes.
     *
     * @param host which the receiver's certificate must name
     * @param tls whom to trust, and any client certificate
     */
    public static ForwardTarget syslog(String name, String host, int port, SSLContext tls) {
        return syslog(name, host, port, tls, SAFE_MESSAGE_BYTES);
    }

    /** As the other, for a receiver that takes messages of this size whole. A longer record goes in parts. */
    public static ForwardTarget syslog(String name, String host, int port, SSLContext tls, int maxMessageBytes) {
        if (!host.matches("[A-Za-z0-9._:%-]{1,255}") || port < 1 || port > 65_535) {
            throw new IllegalArgumentException("expected a host's name or address, and a port from 1 to 65535");
        }
        if (maxMessageBytes < 480) {
            throw new IllegalArgumentException("maxMessageBytes must be at least 480, not " + maxMessageBytes);
        }
        return new ForwardTarget(
                name,
                "syslog at " + (host.contains(":") ? "[" + host + "]" : host) + ":" + port,
                (journal, timeout, warn) -> new SyslogSink(host, port, tls, journal, maxMessageBytes));
    }

    /**
     * The table {@code lxdesk_audit.records}, which is created if it is absent. The application supplies the driver,
     * {@code org.postgresql:postgresql}.
     *
     * @param url such as {@code jdbc:postgresql://db:5432/audit}. Off this machine, {@code sslmode} defaults to
     *     {@code verify-full}.
     */
    public static ForwardTarget postgres(String name, String url, String user, String password) {
        PostgresLogin login = new PostgresLogin(url, user, password);
        return new ForwardTarget(
                name,
                "PostgreSQL at " + login.hosts(),
                (journal, timeout, warn) -> new PostgresSink(login, journal, timeout, warn));
    }

    @Override
    public String toString() {
        return name + " (" + place + ")";
    }
}
