/** The client and the values that pass through it. Start at {@link io.lxdesk.LxClient}. */
@NullMarked
package io.lxdesk;

import org.jspecify.annotations.NullMarked;
