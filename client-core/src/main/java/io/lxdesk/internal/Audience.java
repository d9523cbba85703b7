package io.lxdesk.internal;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The listeners to one topic. Any thread may add and remove them, and telling them allocates nothing. */
final class Audience<T> {
    private final String role;
    private final Listeners listeners;
    private volatile List<Member> members = List.of();

    Audience(String role, Listeners listeners) {
        this.role = role;
        this.listeners = listeners;
    }

    /** One listener's place. */
    final class Member {
        /** Completes when the venue has agreed to the topic. */
        final CompletableFuture<Member> agreed = new CompletableFuture<>();

        private final Consumer<T> listener;
        private volatile boolean gone;

        private Member(Consumer<T> listener) {
            this.listener = listener;
        }

        void tell(T news) {
            try {
                if (!gone) {
                    listener.accept(news);
                }
            } catch (Throwable e) {
                listeners.error(new LxException(
                        ErrorCode.INTERNAL_ERROR,
                        role + " threw " + e.getClass().getName(),
                        e));
            }
        }

        void leave() {
            gone = true;
            synchronized (Audience.this) {
                members = members.stream().filter(member -> !member.gone).toList();
            }
        }
    }

    synchronized Member add(Consumer<T> listener) {
        Member member = new Member(listener);
        members = Stream.concat(members.stream(), Stream.of(member)).toList();
        return member;
    }

    boolean isEmpty() {
        return members.isEmpty();
    }

    List<Member> members() {
        return members;
    }

    void tell(T news) {
        List<Member> now = members;
        for (int i = 0; i < now.size(); i++) {
            now.get(i).tell(news);
        }
    }
}
