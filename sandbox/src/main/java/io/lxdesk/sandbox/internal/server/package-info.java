/** The venue thread, its sockets and the faults played on them. Knows no dialect. */
@NullMarked
package io.lxdesk.sandbox.internal.server;

import org.jspecify.annotations.NullMarked;
