/**
 * The audit journal: {@link io.lxdesk.audit.Journal} writes it, and {@link io.lxdesk.audit.JournalReader} checks and
 * reads it.
 */
@NullMarked
package io.lxdesk.audit;

import org.jspecify.annotations.NullMarked;
