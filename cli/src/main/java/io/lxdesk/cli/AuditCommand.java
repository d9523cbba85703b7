package io.lxdesk.cli;

import picocli.CommandLine.Command;

/** The commands that check and read a journal. */
@Command(
        name = "audit",
        description = "Checks or reads a journal.",
        subcommands = {
            AuditVerifyCommand.class,
            AuditRecordsCommand.Search.class,
            AuditRecordsCommand.Trace.class,
            AuditRecordsCommand.Tail.class,
            AuditExportCommand.class,
            AuditKeepingCommand.Copy.class,
            AuditKeepingCommand.Latest.class,
            AuditKeepingCommand.NewCheckpointKey.class,
            AuditKeepingCommand.NewEncryptionKey.class,
            ForwardCommand.class
        })
final class AuditCommand {}
