/** The {@code lxdesk} command. Its flags, output and files are the interface; its classes are not. */
@NullMarked
package io.lxdesk.cli;

import org.jspecify.annotations.NullMarked;
