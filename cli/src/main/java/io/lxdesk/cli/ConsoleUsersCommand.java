package io.lxdesk.cli;

import io.lxdesk.cli.web.PasswordHash;
import io.lxdesk.cli.web.Role;
import io.lxdesk.cli.web.User;
import io.lxdesk.cli.web.UserFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code console users}. A console that is running sees each change at once. */
@Command(
        name = "users",
        description = "Manages the console's logins.",
        subcommands = {
            ConsoleUsersCommand.Add.class,
            ConsoleUsersCommand.Roles.class,
            ConsoleUsersCommand.Password.class,
            ConsoleUsersCommand.Remove.class,
            ConsoleUsersCommand.ListAll.class
        })
final class ConsoleUsersCommand {
    static final String PASSWORD = "LXDESK_CONSOLE_PASSWORD";
    private static final String ROLES = "viewer, approver or operator; several with commas. Every login may view.";
    private static final String WHICH_PASSWORD =
            " The password is " + PASSWORD + ", or is asked for, or else is made up and printed.";

    static Path besideDesk(Path config) {
        return config.resolveSibling("console-users.yaml");
    }

    private static Set<Role> roles(List<String> words) {
        return Words.at("--role", () -> words.stream().map(Role::parse).collect(Collectors.toSet()));
    }

    abstract static class OnFile extends Action {
        @Option(names = "--config", paramLabel = "FILE", description = "A desk.yaml, beside which the logins are kept.")
        @Nullable
        Path config;

        @Option(names = "--users", paramLabel = "FILE", description = "Or the file of logins itself.")
        @Nullable
        Path users;

        Path file() {
            if ((config == null) == (users == null)) {
                throw new IllegalArgumentException("give either --config FILE or --users FILE");
            }
            if (config == null) {
                return Objects.requireNonNull(users);
            }
            DeskFile.keys(config);
            return besideDesk(config);
        }
    }

    abstract static class OnUser extends OnFile {
        @Parameters(paramLabel = "NAME", description = "The kill switch records it.")
        String name = "";

        private @Nullable String madeUp;

        /** Puts what the change returns in the user's place. */
        int replace(Function<User, List<User>> change, String done) throws IOException {
            Path file = file();
            new UserFile(file).change(all -> {
                if (all.stream().noneMatch(user -> user.name().equals(name))) {
                    throw new IllegalArgumentException(file + ": there is no login " + name);
                }
                return all.stream()
                        .flatMap(user -> user.name().equals(name) ? change.apply(user).stream() : Stream.of(user))
                        .toList();
            });
            return report(done);
        }

        int report(String done) {
            console.progress(done);
            if (madeUp != null) {
                console.progress("Its password follows, and cannot be shown again.");
                console.result(madeUp);
            }
            return Exit.DONE;
        }

        @SuppressWarnings("SystemConsoleNull") // It is null on Java 17 and 25.
        PasswordHash password() {
            Optional<String> given = console.variable(PASSWORD);
            if (given.isPresent()) {
                return Words.at(PASSWORD, () -> PasswordHash.of(given.get()));
            }
            java.io.Console terminal = System.console();
            char[] typed = terminal == null ? null : terminal.readPassword("Password (Enter makes one up): ");
            if (terminal == null || typed == null || typed.length == 0) {
                madeUp = PasswordHash.newPassword();
                return PasswordHash.of(madeUp);
            }
            if (!Arrays.equals(typed, terminal.readPassword("Again: "))) {
                throw new IllegalArgumentException("the passwords differ");
            }
            return PasswordHash.of(new String(typed));
        }
    }

    @Command(name = "add", description = "Adds a login." + WHICH_PASSWORD, sortOptions = false)
    static final class Add extends OnUser {
        @Option(names = "--role", split = ",", paramLabel = "ROLE", description = ROLES)
        List<String> roles = new ArrayList<>();

        @Override
        public Integer call() throws IOException {
            Path file = file();
            User added = new User(User.requireName(name), roles(roles), password());
            new UserFile(file).change(all -> {
                if (all.stream().anyMatch(user -> user.name().equalsIgnoreCase(name))) {
                    throw new IllegalArgumentException(file + ": there is already a login " + name);
                }
                return Stream.concat(all.stream(), Stream.of(added)).toList();
            });
            return report("Added " + name + " (" + String.join(", ", added.roleWords()) + ") to " + file + ".");
        }
    }

    @Command(name = "roles", description = "Replaces a login's roles.", sortOptions = false)
    static final class Roles extends OnUser {
        @Option(names = "--role", required = true, split = ",", paramLabel = "ROLE", description = ROLES)
        List<String> roles = new ArrayList<>();

        @Override
        public Integer call() throws IOException {
            Set<Role> given = roles(roles);
            return replace(
                    user -> List.of(new User(name, given, user.password())), "Changed the roles of " + name + ".");
        }
    }

    @Command(
            name = "password",
            description = "Replaces a login's password, and ends its sessions." + WHICH_PASSWORD,
            sortOptions = false)
    static final class Password extends OnUser {
        @Override
        public Integer call() throws IOException {
            PasswordHash password = password();
            return replace(
                    user -> List.of(new User(name, user.roles(), password)), "Changed the password of " + name + ".");
        }
    }

    @Command(name = "remove", description = "Removes a login, and ends its sessions.", sortOptions = false)
    static final class Remove extends OnUser {
        @Override
        public Integer call() throws IOException {
            return replace(user -> List.of(), "Removed " + name + ".");
        }
    }

    @Command(name = "list", description = "Lists the logins and their roles.", sortOptions = false)
    static final class ListAll extends OnFile {
        private static final Table<User> TABLE =
                new Table<User>().text("name", User::name).text("roles", user -> String.join(",", user.roleWords()));

        @Override
        public Integer call() {
            List<User> all = new UserFile(file()).all();
            if (all.isEmpty()) {
                console.progress("There is no login.");
            } else {
                TABLE.toLines(all).forEach(console::result);
            }
            return Exit.DONE;
        }
    }
}
