/** What clients ask of signer nodes, and what the nodes answer. Not API. */
@NullMarked
package io.lxdesk.threshold.internal.rpc;

import org.jspecify.annotations.NullMarked;
