package io.lxdesk.cli;

import picocli.CommandLine.Command;

/** {@code order}, which only groups its commands. */
@Command(
        name = "order",
        description = "Places, amends, cancels or lists orders.",
        subcommands = {
            PlaceCommand.class,
            SubmitCommand.class,
            AmendCommand.class,
            CancelCommand.class,
            CancelAllCommand.class,
            ListCommand.class
        })
final class OrderCommand {}
