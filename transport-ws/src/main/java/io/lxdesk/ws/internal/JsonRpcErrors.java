package io.lxdesk.ws.internal;

import io.lxdesk.ErrorCode;
import io.lxdesk.Outcome;
import io.lxdesk.Reply;
import io.lxdesk.spi.Inbound;

/** What LX's error codes mean. */
final class JsonRpcErrors {
    private JsonRpcErrors() {}

    /** An internal or undocumented error does not say that the request was not executed, so its outcome is unknown. */
    static void classify(Inbound error) {
        long code = error.venueCode;
        ErrorCode documented = code == Reply.NO_VALUE
                ? null
                : switch ((int) code) {
                    case -32700, -32600, -32602, -32001, -32003, -32010, -32011, -32012, -32013, -32014 ->
                        ErrorCode.INVALID_REQUEST;
                    case -32601 -> ErrorCode.METHOD_NOT_FOUND;
                    case -32000 -> ErrorCode.ORDER_NOT_FOUND;
                    case -32002 -> ErrorCode.INSUFFICIENT_BALANCE;
                    case -32004, -32005 -> ErrorCode.ORDER_FINISHED;
                    case -32020, -32022, -32023 -> ErrorCode.AUTHENTICATION_FAILED;
                    case -32021 -> ErrorCode.INVALID_CREDENTIALS;
                    case -32029 -> ErrorCode.RATE_LIMITED;
                    case -32030, -32031 -> ErrorCode.MARKET_CLOSED;
                    default -> null;
                };
        error.errorCode = documented == null ? ErrorCode.INTERNAL_ERROR : documented;
        error.outcome = documented == null ? Outcome.UNKNOWN : Outcome.REJECTED;
    }
}
