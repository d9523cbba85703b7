/** Subscriptions and what they are sent. Knows no wire format, and runs on the venue thread only. */
@NullMarked
package io.lxdesk.sandbox.internal.stream;

import org.jspecify.annotations.NullMarked;
