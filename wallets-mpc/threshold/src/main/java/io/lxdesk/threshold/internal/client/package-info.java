/** The client behind {@link io.lxdesk.threshold.Signers}. It sees public values only. Not API. */
@NullMarked
package io.lxdesk.threshold.internal.client;

import org.jspecify.annotations.NullMarked;
