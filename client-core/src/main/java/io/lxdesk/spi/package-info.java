/** The ports through which transports, dialects, policies and journals plug into the client. */
@NullMarked
package io.lxdesk.spi;

import org.jspecify.annotations.NullMarked;
