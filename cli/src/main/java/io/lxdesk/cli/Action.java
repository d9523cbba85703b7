package io.lxdesk.cli;

import java.util.concurrent.Callable;

/** A command that does something, and returns its {@link Exit} code. */
abstract class Action implements Callable<Integer> {
    @SuppressWarnings("NullAway.Init") // Set as the command is made.
    Console console;
}
