/** A local LX venue with scripted faults, for tests and demonstrations. Start at {@link Sandbox}. */
@NullMarked
package io.lxdesk.sandbox;

import org.jspecify.annotations.NullMarked;
