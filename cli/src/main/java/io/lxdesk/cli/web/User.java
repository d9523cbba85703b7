package io.lxdesk.cli.web;

import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** One login. Immutable; any thread may use one. */
public record User(String name, Set<Role> roles, PasswordHash password) {
    public User {
        requireName(name);
        Set<Role> all = EnumSet.of(Role.VIEWER);
        all.addAll(roles);
        roles = Collections.unmodifiableSet(all);
    }

    /** ASCII only, so that in the journal no name can pass for another. */
    public static String requireName(String name) {
        if (!name.matches("[A-Za-z0-9][A-Za-z0-9._@-]{0,63}")) {
            throw new IllegalArgumentException(
                    "a name is up to 64 ASCII letters, digits and . _ @ -, and starts with a letter or a digit");
        }
        return name;
    }

    public List<String> roleWords() {
        return roles.stream().map(Role::word).toList();
    }
}
