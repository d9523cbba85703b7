/** Arithmetic for secrets: fixed-width limbs, with no branch or index that depends on a value. Not API. */
@NullMarked
package io.lxdesk.threshold.internal.math;

import org.jspecify.annotations.NullMarked;
