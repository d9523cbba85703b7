/** The protocols, as state machines without I/O. docs/threshold-protocols.md gives their notation. Not API. */
@NullMarked
package io.lxdesk.threshold.internal.protocol;

import org.jspecify.annotations.NullMarked;
