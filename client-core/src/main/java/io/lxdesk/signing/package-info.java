/** Wallets, signatures and the schemes that turn an order into a digest. */
@NullMarked
package io.lxdesk.signing;

import org.jspecify.annotations.NullMarked;
