package io.lxdesk.sandbox;

import io.lxdesk.sandbox.internal.auth.Logins;
import io.lxdesk.sandbox.internal.auth.OrderDigest;
import io.lxdesk.sandbox.internal.auth.OrderVerifier;
import io.lxdesk.sandbox.internal.jsonrpc.JsonRpcDialect;
import io.lxdesk.sandbox.internal.server.Server;
import io.lxdesk.sandbox.internal.venue.Amounts;
import io.lxdesk.sandbox.internal.venue.Exchange;
import io.lxdesk.sandbox.internal.venue.Listing;
import io.lxdesk.sandbox.internal.venue.Market;
import io.lxdesk.sandbox.internal.venue.Order;
import io.lxdesk.sandbox.internal.venue.OrderTerms;
import java.math.BigDecimal;
import java.net.URI;
import java.time.Clock;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An LX venue on a loopback socket, with one account, a matching engine and {@linkplain Faults scripted faults}.
 *
 * <p>Any thread may call. All state lives on one thread, {@code lxdesk-sandbox}, which keeps the JVM alive until
 * {@link #close}. Queries wait briefly for that thread, and after closing they return the final state.
 */
public final class Sandbox implements AutoCloseable {
    /** The API key of the default account. */
    public static final String API_KEY = "sandbox-key";

    /** The API secret of the default account. */
    public static final String API_SECRET = "sandbox-secret";

    /** The chain of the EIP-712 domain, whose name is "LX DEX" and version "1". */
    public static final long CHAIN_ID = 96369;

    /** The verifying contract of the EIP-712 domain. */
    public static final String CONTRACT = "0x1111111111111111111111111111111111111111";

    private final Exchange exchange;
    private final Server server;
    private final Faults faults;

    private Sandbox(Settings settings) {
        Clock clock = settings.clock;
        Logins logins = new Logins(settings.apiKey, settings.apiSecret, settings.maxConnectionsPerKey, clock);
        OrderVerifier verifier = new OrderVerifier(settings.signer, new OrderDigest(CHAIN_ID, CONTRACT), clock);
        exchange = new Exchange(settings.listings.values(), clock);
        server = new Server(settings.port, new JsonRpcDialect(exchange, logins, verifier, clock));
        faults = new Faults(server);
    }

    /** A builder with the default account and markets, on any free port. */
    public static Builder builder() {
        Settings defaults = new Settings();
        Listing.defaults().forEach(defaults::list);
        return new Builder(defaults);
    }

    /** The address to connect to: {@code ws://127.0.0.1:PORT/rpc/ws}. */
    public URI url() {
        return server.url();
    }

    /** The controls for misbehaviour. */
    public Faults faults() {
        return faults;
    }

    /** A snapshot of the account's accepted orders, oldest first: all open ones and the last 100,000 finished. */
    public List<VenueOrder> orders() {
        return server.thread()
                .call(() -> exchange.trader()
                        .orders()
                        .oldestFirst()
                        .map(Sandbox::snapshot)
                        .toList());
    }

    /** The last 10,000 text messages from all connections, as sent, oldest first. */
    public List<String> received() {
        return server.thread().call(server.traffic()::received);
    }

    /** The WebSocket connections open now, logged in or not. */
    public int connections() {
        return server.thread().call(server.traffic()::connections);
    }

    /** The upgrade requests seen so far, refused ones too. */
    public long upgradeAttempts() {
        return server.thread().call(server.traffic()::upgradeAttempts);
    }

    /** The account's exact balance less what its open orders lock; zero for an asset that no market trades. */
    public BigDecimal available(String asset) {
        return plain(server.thread().call(() -> exchange.trader().funds().available(asset)));
    }

    /** Closes every socket with no close frame, and returns once the thread has ended. May be called again. */
    @Override
    public void close() {
        server.close();
    }

    private static VenueOrder snapshot(Order order) {
        OrderTerms terms = order.terms();
        return new VenueOrder(
                order.id(),
                terms.clientOrderId(),
                terms.symbol(),
                terms.side().name().toLowerCase(Locale.ROOT),
                plain(terms.price()),
                plain(terms.quantity()),
                plain(order.state().filled()),
                order.status().name().toLowerCase(Locale.ROOT),
                order.origin().nonce(),
                order.origin().connection());
    }

    /** One scale for each value, so that a test may compare with equals. */
    private static BigDecimal plain(BigDecimal amount) {
        return new BigDecimal(Amounts.format(amount));
    }

    /**
     * Settings for a sandbox. Immutable, so any thread may use it: each setter returns a new builder, or throws
     * {@link IllegalArgumentException} for a bad value.
     */
    public static final class Builder {
        private final Settings settings;

        private Builder(Settings settings) {
            this.settings = settings;
        }

        /** The port to listen on. The default, 0, takes any free one. */
        public Builder port(int port) {
            require(port >= 0 && port <= 65_535, "port must be from 0 to 65535: " + port);
            return with(next -> next.port = port);
        }

        /** Replaces {@link #API_KEY} and {@link #API_SECRET}. */
        public Builder credentials(String apiKey, String apiSecret) {
            require(!apiKey.isEmpty() && !apiSecret.isEmpty(), "credentials must not be empty");
            return with(next -> {
                next.apiKey = apiKey;
                next.apiSecret = apiSecret;
            });
        }

        /**
         * Registers the account's wallet, which must then sign every order. Without one, unsigned orders pass and
         * signed orders are rejected.
         */
        public Builder signer(String address) {
            // The value stays out of the message in case it is a private key.
            require(address.matches("0x[0-9a-fA-F]{40}"), "signer must be an address: 0x and 40 hex digits");
            return with(next -> next.signer = address);
        }

        /** Adds or replaces a market such as {@code SOL-USD}, with an empty book, and funds both of its assets. */
        public Builder market(String symbol, String tickSize, String lotSize) {
            return with(next -> next.list(Listing.empty(Market.of(symbol, tickSize, lotSize))));
        }

        /** How many connections may be logged in at once. The default is 3; a login beyond it gets -32023. */
        public Builder maxConnectionsPerKey(int max) {
            require(max >= 1, "maxConnectionsPerKey must be at least 1: " + max);
            return with(next -> next.maxConnectionsPerKey = max);
        }

        /** The time for logins, expiries and timestamps. It is read at start and then on the venue thread. */
        public Builder clock(Clock clock) {
            return with(next -> next.clock = Objects.requireNonNull(clock, "clock"));
        }

        /**
         * Starts a new sandbox, and returns once it is listening.
         *
         * @throws java.io.UncheckedIOException naming the port, if it is in use
         */
        public Sandbox start() {
            return new Sandbox(settings);
        }

        private Builder with(Consumer<Settings> change) {
            Settings next = settings.copy();
            change.accept(next);
            return new Builder(next);
        }

        private static void require(boolean condition, String message) {
            if (!condition) {
                throw new IllegalArgumentException(message);
            }
        }
    }

    /** Never changed once a builder holds it. */
    private static final class Settings {
        private final Map<String, Listing> listings = new LinkedHashMap<>();
        private int port;
        private String apiKey = API_KEY;
        private String apiSecret = API_SECRET;
        private @Nullable String signer;
        private int maxConnectionsPerKey = 3;
        private Clock clock = Clock.systemUTC();

        void list(Listing listing) {
            listings.put(listing.market().symbol(), listing);
        }

        Settings copy() {
            Settings copy = new Settings();
            copy.listings.putAll(listings);
            copy.port = port;
            copy.apiKey = apiKey;
            copy.apiSecret = apiSecret;
            copy.signer = signer;
            copy.maxConnectionsPerKey = maxConnectionsPerKey;
            copy.clock = clock;
            return copy;
        }
    }
}
