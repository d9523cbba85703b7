/** The binary encoding of messages and stored records. Not API. */
@NullMarked
package io.lxdesk.threshold.internal.codec;

import org.jspecify.annotations.NullMarked;
