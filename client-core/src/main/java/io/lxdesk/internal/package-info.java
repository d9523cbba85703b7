/** The client's implementation. Nothing here is API. */
@NullMarked
package io.lxdesk.internal;

import org.jspecify.annotations.NullMarked;
