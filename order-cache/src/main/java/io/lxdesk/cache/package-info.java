/** Ladders of pre-signed orders. Start at {@link io.lxdesk.cache.OrderCache}. */
@NullMarked
package io.lxdesk.cache;

import org.jspecify.annotations.NullMarked;
