/** Strict reading of files that people write. It is shared with the command line, and is not API. */
@NullMarked
package io.lxdesk.policy.internal.input;

import org.jspecify.annotations.NullMarked;
