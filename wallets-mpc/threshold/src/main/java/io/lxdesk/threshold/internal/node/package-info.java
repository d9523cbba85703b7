/** The signer node behind {@link io.lxdesk.threshold.SignerNode}. Not API. */
@NullMarked
package io.lxdesk.threshold.internal.node;

import org.jspecify.annotations.NullMarked;
