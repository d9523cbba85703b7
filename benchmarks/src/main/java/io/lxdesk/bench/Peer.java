package io.lxdesk.bench;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.ObjectWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/** What a user of a general WebSocket library writes: Jackson with cached bindings, and a map of pending ids. */
abstract class Peer implements Contender {
    private static final ObjectMapper JSON =
            new ObjectMapper().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);
    private static final ObjectWriter REQUESTS = JSON.writerFor(Request.class);
    private static final ObjectReader RESPONSES = JSON.readerFor(Response.class);
    private static final String PRICE = ORDER.price().toPlainString();
    private static final String QUANTITY = ORDER.quantity().toPlainString();

    record Params(
            String market,
            String side,
            String type,
            String price,
            String quantity,
            String timeInForce,
            String clientOrderId) {}

    record Request(String jsonrpc, String method, Params params, long id) {}

    record Ack(String orderId, String clientOrderId, String status, String filledQuantity) {}

    record Response(long id, Ack result) {}

    private final AtomicLong ids = new AtomicLong();
    private final Map<Long, Runnable> pending = new ConcurrentHashMap<>();

    static String encode(long id) {
        Params params = new Params(
                ORDER.symbol(),
                "buy",
                "limit",
                PRICE,
                QUANTITY,
                "IOC",
                "lx-" + HexFormat.of().toHexDigits(id));
        try {
            return REQUESTS.writeValueAsString(new Request("2.0", "lx_placeOrder", params, id));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    abstract void write(String text);

    @Override
    public final void send(Runnable acknowledged) {
        long id = ids.incrementAndGet();
        pending.put(id, acknowledged);
        write(encode(id));
    }

    final void read(String text) {
        try {
            Response response = RESPONSES.readValue(text);
            requireNonNull(response.result().orderId());
            requireNonNull(pending.remove(response.id())).run();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
