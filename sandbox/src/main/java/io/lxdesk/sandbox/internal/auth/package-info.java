/** Checks of logins and order signatures. Knows no wire format, and runs on the venue thread only. */
@NullMarked
package io.lxdesk.sandbox.internal.auth;

import org.jspecify.annotations.NullMarked;
