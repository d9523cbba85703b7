package io.lxdesk.cli.web;

import io.lxdesk.policy.internal.input.TextFile;
import io.lxdesk.policy.internal.input.YamlNode;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The logins in a file that only its owner may read or write. Any thread may call it. */
public final class UserFile implements Users {
    private static final int MAX_BYTES = 1 << 20;
    private static final int MAX_USERS = 1000;
    private static final Set<PosixFilePermission> OWNER_ONLY = PosixFilePermissions.fromString("rw-------");

    private final Path file;
    private volatile @Nullable Parsed last;

    private record Parsed(String text, List<User> users) {}

    public UserFile(Path file) {
        this.file = file;
    }

    @Override
    public Optional<User> find(String name) {
        return all().stream().filter(user -> user.name().equals(name)).findFirst();
    }

    /** Throws {@link IllegalArgumentException} naming the file, and the line if one is at fault. */
    public List<User> all() {
        String text = TextFile.read(file, MAX_BYTES);
        requireOwnerOnly();
        Parsed known = last;
        if (known == null || !known.text().equals(text)) {
            known = new Parsed(text, parse(text));
            last = known;
        }
        return known.users();
    }

    /** Replaces the file in one step, or creates it. The draft doubles as a lock, so no change is lost to another. */
    public void change(UnaryOperator<List<User>> change) throws IOException {
        Path draft = file.resolveSibling(file.getFileName() + ".new");
        try {
            if (isPosix()) {
                Files.createFile(draft, PosixFilePermissions.asFileAttribute(OWNER_ONLY));
            } else {
                Files.createFile(draft);
            }
        } catch (FileAlreadyExistsException e) {
            throw new IllegalArgumentException(
                    draft + ": another command is changing the logins; if none is, remove this file", e);
        }
        try {
            Files.writeString(
                    draft, write(change.apply(Files.exists(file) ? all() : List.of())), StandardOpenOption.SYNC);
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException | RuntimeException e) {
            Files.deleteIfExists(draft);
            throw e;
        }
    }

    private boolean isPosix() {
        return file.getFileSystem().supportedFileAttributeViews().contains("posix");
    }

    private void requireOwnerOnly() {
        try {
            if (isPosix() && !OWNER_ONLY.containsAll(Files.getPosixFilePermissions(file))) {
                throw new IllegalArgumentException(file + ": only its owner may read or write it; run chmod 600 on it");
            }
        } catch (IOException e) {
            throw new IllegalArgumentException(file + ": " + TextFile.describe(e), e);
        }
    }

    private List<User> parse(String text) {
        YamlNode.Mapping whole = YamlNode.parse(file.toString(), text).mapping("version", "users");
        whole.requireVersion(1);
        List<User> users = new ArrayList<>();
        whole.required("users").entries().forEach((name, node) -> {
            YamlNode.Mapping user = node.mapping("password", "roles");
            Set<Role> roles = user.required("roles").list().stream()
                    .map(role -> role.as(Role::parse))
                    .collect(Collectors.toSet());
            PasswordHash password = user.required("password").as(PasswordHash::parse);
            users.add(node.here(() -> new User(name, roles, password)));
        });
        return List.copyOf(users);
    }

    private String write(List<User> users) {
        if (users.size() > MAX_USERS) {
            throw new IllegalArgumentException(file + ": it holds " + MAX_USERS + " logins at most");
        }
        return "# The console's logins. Change them with 'lxdesk console users'.\nversion: 1\nusers:"
                + (users.isEmpty() ? " {}\n" : "\n")
                + users.stream()
                        .map(user -> "  \"%s\": {roles: [%s], password: \"%s\"}\n"
                                .formatted(
                                        user.name(),
                                        String.join(", ", user.roleWords()),
                                        user.password().stored()))
                        .collect(Collectors.joining());
    }
}
