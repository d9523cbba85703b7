package io.lxdesk.sandbox.internal.jsonrpc;

import io.lxdesk.sandbox.internal.auth.RequestSignature;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cuts the {@code auth} member out of a request's text, since the signature covers the exact text without it. */
final class AuthMember {
    private static final String START = ",\"auth\":{";
    private static final Pattern TAIL = Pattern.compile(Pattern.quote(START)
            + "\"key\":\"([0-9a-f]{64})\",\"timestamp\":(0|[1-9][0-9]{0,17}),\"nonce\":\"([0-9a-fA-F]{32})\","
            + "\"signature\":\"([0-9a-f]{128})\"\\}(\\}\\s*)");

    private AuthMember() {}

    /** The message must be a valid JSON object, which makes a member just before its last brace one of its own. */
    static RequestSignature read(String message) {
        int start = message.lastIndexOf(START);
        Matcher tail = TAIL.matcher(message).region(Math.max(start, 0), message.length());
        if (!tail.matches()) {
            throw new RpcError(
                    RpcError.BAD_SIGNATURE,
                    "auth must be the last member and hold key, timestamp, nonce and signature, in that order, "
                            + "with no spaces and in lower-case hex");
        }
        return new RequestSignature(
                tail.group(1),
                Long.parseLong(tail.group(2)),
                tail.group(3),
                tail.group(4),
                message.substring(0, start) + tail.group(5));
    }
}
