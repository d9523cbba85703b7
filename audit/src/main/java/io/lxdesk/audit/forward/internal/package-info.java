/** The forwarder's cursors, threads and wire formats. Not API. */
@NullMarked
package io.lxdesk.audit.forward.internal;

import org.jspecify.annotations.NullMarked;
