/** What every dialect shares, put together. Knows no wire format, and runs on the venue thread only. */
@NullMarked
package io.lxdesk.sandbox.internal.engine;

import org.jspecify.annotations.NullMarked;
