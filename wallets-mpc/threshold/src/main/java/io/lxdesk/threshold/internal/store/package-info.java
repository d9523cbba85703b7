/** A node's secrets at rest. Not API. */
@NullMarked
package io.lxdesk.threshold.internal.store;

import org.jspecify.annotations.NullMarked;
