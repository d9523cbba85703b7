/** The journal's record format and its use of Chronicle Queue. Nothing here is API. */
@NullMarked
package io.lxdesk.audit.internal;

import org.jspecify.annotations.NullMarked;
