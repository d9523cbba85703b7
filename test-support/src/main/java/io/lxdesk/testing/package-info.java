/** What the tests of every module share. It is not part of the SDK. */
@NullMarked
package io.lxdesk.testing;

import org.jspecify.annotations.NullMarked;
