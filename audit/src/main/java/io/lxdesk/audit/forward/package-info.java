/** Copies a journal to a SIEM or to PostgreSQL. Start at {@link io.lxdesk.audit.forward.Forwarder}. */
@NullMarked
package io.lxdesk.audit.forward;

import org.jspecify.annotations.NullMarked;
