/** The policy's file, rules and ledger. Nothing here is API. */
@NullMarked
package io.lxdesk.policy.internal;

import org.jspecify.annotations.NullMarked;
