package io.lxdesk.audit.forward.internal;

import io.lxdesk.audit.internal.Head;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;

/**
 * Sends each batch on a TLS connection of its own. Syslog has no acknowledgement, so the close serves as one.
 *
 * <p>A {@code close_notify} in answer would not be enough: rsyslog sends none, and one that a receiver sends of its own
 * accord may cross the batch. What does tell is TCP, which resets a connection that is closed with bytes unread or
 * still to come. So a batch is delivered if the receiver waited for our close, then closed, and sent no reset.
 */
public final class SyslogSink implements Sink {
    private static final long MIN_SETTLE_MS = 25;
    private static final long MAX_SETTLE_MS = 2000;

    private final String host;
    private final int port;
    private final SSLContext context;
    private final SyslogFrames frames;
    private volatile @Nullable Socket current;

    public SyslogSink(String host, int port, SSLContext context, String journal, int maxMessageBytes) {
        this.host = host;
        this.port = port;
        this.context = context;
        this.frames = new SyslogFrames(journal, maxMessageBytes);
    }

    @Override
    public void deliver(Head after, List<Line> lines) throws IOException {
        byte[] bytes = frames.encode(lines);
        String step = "cannot connect";
        try (Socket tcp = new Socket(Proxy.NO_PROXY)) {
            current = tcp;
            InetSocketAddress address = new InetSocketAddress(host, port);
            long began = System.nanoTime();
            tcp.connect(address);
            long roundTripMs = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - began);
            long settleMs = Math.min(MIN_SETTLE_MS + 2 * roundTripMs, MAX_SETTLE_MS);
            tcp.setTcpNoDelay(true);
            step = "the TLS handshake failed";
            SSLSocket tls = handshake(tcp);
            step = "the receiver did not confirm the batch";
            tls.getOutputStream().write(bytes);
            requireStillOpen(tls, settleMs);
            tls.shutdownOutput();
            awaitClose(tls);
            requireNoReset(tcp, settleMs);
        } catch (IOException e) {
            throw new IOException(
                    step + ": " + (e instanceof UnknownHostException ? "no such host" : e.getMessage()), e);
        }
    }

    private SSLSocket handshake(Socket tcp) throws IOException {
        SSLSocket tls = (SSLSocket) context.getSocketFactory().createSocket(tcp, host, port, false);
        SSLParameters parameters = tls.getSSLParameters();
        parameters.setEndpointIdentificationAlgorithm("HTTPS");
        parameters.setProtocols(Stream.of(parameters.getProtocols())
                .filter(List.of("TLSv1.3", "TLSv1.2")::contains)
                .toArray(String[]::new));
        tls.setSSLParameters(parameters);
        tls.startHandshake();
        return tls;
    }

    /** A close that comes before ours is no answer to it. */
    private static void requireStillOpen(SSLSocket tls, long settleMs) throws IOException {
        tls.setSoTimeout((int) settleMs);
        try {
            awaitClose(tls);
        } catch (SocketTimeoutException stillOpen) {
            tls.setSoTimeout(0);
            return;
        }
        throw new IOException("it closed the connection first");
    }

    private static void awaitClose(SSLSocket tls) throws IOException {
        if (tls.getInputStream().read() >= 0) {
            throw new IOException("it sent data, which a syslog receiver never does");
        }
    }

    /** Once a stream has ended, only a write shows a reset. TLS has the peer ignore what follows a close. */
    private static void requireNoReset(Socket tcp, long settleMs) throws IOException {
        pause(settleMs);
        try {
            tcp.getOutputStream().write(0);
        } catch (IOException e) {
            throw new IOException("it closed the connection with data unread", e);
        }
    }

    private static void pause(long ms) throws InterruptedIOException {
        try {
            Thread.sleep(ms);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted");
        }
    }

    @Override
    public void abort() {
        Socket tcp = current;
        try {
            if (tcp != null) {
                tcp.close();
            }
        } catch (IOException e) {
            // It is unusable either way, which is all that an abort is for.
        }
    }
}
