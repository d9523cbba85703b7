package io.lxdesk.system;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** An HTTP, SOCKS5 or SOCKS4a proxy that looks up nothing: whatever is asked for, it connects to one loopback port. */
final class LoopbackProxy implements AutoCloseable {
    enum Mood {
        WILLING,
        REFUSING,
        SILENT,
        HANGING_UP
    }

    /** Each {@code host:port} that was asked for. */
    final List<String> targets = new CopyOnWriteArrayList<>();

    final List<Socket> sockets = new CopyOnWriteArrayList<>();
    volatile Mood mood = Mood.WILLING;

    /** The {@code user:password} that it wants, if any. */
    volatile String login;

    private final ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final String scheme;
    private final int upstreamPort;

    LoopbackProxy(String scheme, URI upstream) throws IOException {
        this.scheme = scheme;
        this.upstreamPort = upstream.getPort();
        Relay.run(() -> {
            while (true) {
                Socket client = server.accept();
                sockets.add(client);
                Relay.run(() -> serve(client));
            }
        });
    }

    String url() {
        return scheme + "://127.0.0.1:" + server.getLocalPort();
    }

    private Void serve(Socket client) throws IOException {
        try (client) {
            client.setTcpNoDelay(true);
            DataInputStream in = new DataInputStream(client.getInputStream());
            OutputStream out = client.getOutputStream();
            boolean granted = switch (scheme) {
                case "http" -> http(in, out);
                case "socks5" -> socks5(in, out);
                default -> socks4a(in, out);
            };
            if (granted) {
                Socket upstream = new Socket(InetAddress.getLoopbackAddress(), upstreamPort);
                upstream.setTcpNoDelay(true);
                sockets.add(upstream);
                Relay.run(() -> copy(upstream, client));
                copy(client, upstream);
            } else if (mood == Mood.SILENT) {
                in.readAllBytes();
            }
        }
        return null;
    }

    private boolean http(DataInputStream in, OutputStream out) throws IOException {
        String head = until(in, "\r\n\r\n");
        if (login != null && !head.contains("Basic " + Base64.getEncoder().encodeToString(login.getBytes(UTF_8)))) {
            out.write("HTTP/1.1 407 Who is it\r\nContent-Length: 2\r\n\r\nno".getBytes(UTF_8));
            return false;
        }
        return answer(
                head.split(" ")[1],
                out,
                "HTTP/1.1 200 OK\r\n\r\n".getBytes(UTF_8),
                "HTTP/1.1 403 No\r\nContent-Length: 0\r\n\r\n".getBytes(UTF_8));
    }

    private boolean socks5(DataInputStream in, OutputStream out) throws IOException {
        in.readByte();
        boolean offersPassword = counted(in).contains("\2");
        out.write(new byte[] {5, (byte) (login == null ? 0 : offersPassword ? 2 : 0xFF)});
        if (login != null) {
            in.readByte();
            boolean right = login.equals(counted(in) + ":" + counted(in));
            out.write(new byte[] {1, (byte) (right ? 0 : 1)});
            if (!right) {
                return false;
            }
        }
        String host = in.readNBytes(4)[3] == 3
                ? counted(in)
                : InetAddress.getByAddress(in.readNBytes(4)).getHostAddress();
        return answer(host + ":" + in.readUnsignedShort(), out, new byte[] {5, 0, 0, 1, 0, 0, 0, 0, 0, 0}, new byte[] {
            5, 2, 0, 1, 0, 0, 0, 0, 0, 0
        });
    }

    private boolean socks4a(DataInputStream in, OutputStream out) throws IOException {
        in.readShort();
        int port = in.readUnsignedShort();
        byte[] address = in.readNBytes(4);
        until(in, "\0");
        String host = address[0] == 0
                ? until(in, "\0")
                : InetAddress.getByAddress(address).getHostAddress();
        return answer(
                host + ":" + port, out, new byte[] {0, 90, 0, 0, 0, 0, 0, 0}, new byte[] {0, 91, 0, 0, 0, 0, 0, 0});
    }

    private boolean answer(String target, OutputStream out, byte[] yes, byte[] no) throws IOException {
        targets.add(target);
        if (mood == Mood.WILLING || mood == Mood.REFUSING) {
            out.write(mood == Mood.WILLING ? yes : no);
        }
        return mood == Mood.WILLING;
    }

    private static String counted(DataInputStream in) throws IOException {
        return new String(in.readNBytes(in.readUnsignedByte()), UTF_8);
    }

    private static String until(DataInputStream in, String end) throws IOException {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        while (!text.toString(UTF_8).endsWith(end)) {
            text.write(in.readByte());
        }
        return text.toString(UTF_8).replace(end, "");
    }

    private static Void copy(Socket from, Socket to) throws IOException {
        try (from;
                to) {
            from.getInputStream().transferTo(to.getOutputStream());
        }
        return null;
    }

    @Override
    public void close() throws IOException {
        server.close();
        for (Socket socket : sockets) {
            socket.close();
        }
    }
}
