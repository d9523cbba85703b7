package io.lxdesk;

/** What an I/O thread does when it has no work. One that never sleeps needs no waking, and keeps a CPU busy. */
public enum IdleStrategy {
    /** Sleeps in the kernel. A hand-off from another thread costs a system call to wake it. */
    BLOCK,
    /** Keeps looking for work, and offers its CPU to other threads between looks. */
    YIELD,
    /** Keeps looking for work. Give it a CPU of its own. */
    BUSY_SPIN
}
