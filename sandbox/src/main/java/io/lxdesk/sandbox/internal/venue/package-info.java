/** Markets, matching and funds. Knows no wire format, and runs on the venue thread only. */
@NullMarked
package io.lxdesk.sandbox.internal.venue;

import org.jspecify.annotations.NullMarked;
