/** The {@code jsonrpc} dialect. Runs on the venue thread only. */
@NullMarked
package io.lxdesk.sandbox.internal.jsonrpc;

import org.jspecify.annotations.NullMarked;
