/**
 * Threshold custody: keys that exist only as shares on separate signer nodes. {@link io.lxdesk.threshold.Signers} is a
 * client of such nodes, and {@link io.lxdesk.threshold.SignerNode} is one.
 */
@NullMarked
package io.lxdesk.threshold;

import org.jspecify.annotations.NullMarked;
