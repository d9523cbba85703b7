package io.lxdesk.cli.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URLDecoder;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One request that has been read whole, and the means to answer it. Its own thread alone uses it. */
final class Call {
    private static final int MAX_BODY = 1 << 14;
    private static final ObjectMapper JSON = JsonMapper.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    final HttpExchange exchange;
    private final Outlet outlet;
    private final byte[] body;
    private @Nullable User user;

    Call(HttpExchange exchange, Outlet outlet) throws IOException {
        this.outlet = outlet;
        this.exchange = exchange;
        this.body = exchange.getRequestBody().readNBytes(MAX_BODY + 1);
    }

    static ObjectNode object() {
        return JSON.createObjectNode();
    }

    String method() {
        return exchange.getRequestMethod();
    }

    String path() {
        return Objects.requireNonNullElse(exchange.getRequestURI().getRawPath(), "");
    }

    /** Empty text if it is absent. Repeats are joined, and so match nothing that is expected. */
    String header(String name) {
        return String.join(",", exchange.getRequestHeaders().getOrDefault(name, List.of()));
    }

    String token() {
        return header("Authorization").replaceFirst("^Bearer ", "");
    }

    User user() {
        return Objects.requireNonNull(user);
    }

    void user(User loggedIn) {
        this.user = loggedIn;
    }

    /** The query's parameters that are not blank. A misspelt filter is refused, since it would widen a search. */
    Map<String, String> query(Collection<String> known) {
        Map<String, String> values = new HashMap<>();
        String query = exchange.getRequestURI().getRawQuery();
        for (String pair : query == null || query.isEmpty() ? new String[0] : query.split("&", -1)) {
            String[] parts = pair.split("=", 2);
            String name = URLDecoder.decode(parts[0], UTF_8);
            if (!known.contains(name)) {
                throw new Refusal(Refusal.BAD_INPUT, "unknown parameter '" + name + "'");
            }
            String value =
                    parts.length == 2 ? URLDecoder.decode(parts[1], UTF_8).strip() : "";
            if (!value.isEmpty()) {
                values.put(name, value);
            }
        }
        return values;
    }

    String parameter(String name) {
        String value = query(List.of(name)).get(name);
        if (value == null) {
            throw new Refusal(Refusal.BAD_INPUT, "the parameter '" + name + "' is missing");
        }
        return value;
    }

    String text(String member) {
        if (!member(member).isTextual()) {
            throw new Refusal(Refusal.BAD_INPUT, "'" + member + "' must be text");
        }
        return member(member).asText();
    }

    boolean truth(String member) {
        if (!member(member).isBoolean()) {
            throw new Refusal(Refusal.BAD_INPUT, "'" + member + "' must be true or false");
        }
        return member(member).asBoolean();
    }

    private JsonNode member(String name) {
        if (body.length > MAX_BODY) {
            throw new Refusal(Refusal.TOO_LARGE, "the body is larger than " + MAX_BODY + " bytes");
        }
        try {
            return JSON.readTree(body).path(name);
        } catch (IOException e) {
            // Its text would quote the body, which may hold a password.
            throw new Refusal(Refusal.BAD_INPUT, "the body is not JSON");
        }
    }

    void send(int status, JsonNode json) throws IOException {
        send(status, "application/json", JSON.writeValueAsBytes(json));
    }

    void send(int status, String type, byte[] content) throws IOException {
        boolean isHead = method().equals("HEAD");
        exchange.getResponseHeaders().set("Content-Type", type);
        outlet.begin(status, isHead ? -1 : content.length);
        if (!isHead) {
            outlet.write(content);
        }
        outlet.close();
    }

    /** Begins an answer whose length is not known. Closing the stream says that it is whole. */
    OutputStream stream() throws IOException {
        outlet.begin(200, 0);
        return outlet;
    }
}
