/** WebSocket framing and the JSON-RPC codec. Nothing here is API. */
@NullMarked
package io.lxdesk.ws.internal;

import org.jspecify.annotations.NullMarked;
