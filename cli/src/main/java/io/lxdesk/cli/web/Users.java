package io.lxdesk.cli.web;

import java.util.Optional;

/** Who may log in. It is asked at every call, so a change holds at once. Any thread may call it. */
public interface Users {
    /** Throws {@link IllegalArgumentException} if the list cannot be read, and then nobody gets in. */
    Optional<User> find(String name);

    static Users only(User user) {
        return name -> Optional.of(user).filter(one -> one.name().equals(name));
    }
}
