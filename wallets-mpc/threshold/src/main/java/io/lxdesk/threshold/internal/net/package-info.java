/** Framed links over TLS 1.3 between pinned identities. Not API. */
@NullMarked
package io.lxdesk.threshold.internal.net;

import org.jspecify.annotations.NullMarked;
