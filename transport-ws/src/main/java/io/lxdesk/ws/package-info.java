/** The WebSocket transport, which a client finds by itself, and its dialect. */
@NullMarked
package io.lxdesk.ws;

import org.jspecify.annotations.NullMarked;
