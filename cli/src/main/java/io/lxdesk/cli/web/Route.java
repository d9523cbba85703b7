package io.lxdesk.cli.web;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * One thing that the page may ask for. None can be declared without saying who may.
 *
 * @param role null only where the call carries its own proof
 */
record Route(String method, String path, @Nullable Role role, Handler handler) {
    /** It runs on one of the server's threads, and may block. */
    interface Handler {
        /** Null if it has answered by itself. */
        @Nullable
        JsonNode answer(Call call) throws IOException;
    }

    static Route get(String path, Role role, Handler handler) {
        return new Route("GET", path, role, handler);
    }

    static Route post(String path, Role role, Handler handler) {
        return new Route("POST", path, role, handler);
    }
}
