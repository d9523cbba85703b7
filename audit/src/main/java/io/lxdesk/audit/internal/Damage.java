package io.lxdesk.audit.internal;

/** Stored bytes are not what a writer would have left. */
public final class Damage extends IllegalStateException {
    private static final long serialVersionUID = 1;

    private final boolean torn;

    Damage(String what) {
        this(what, false);
    }

    Damage(String what, boolean torn) {
        super(what);
        this.torn = torn;
    }

    /** Whether it has the shape of sectors that never reached the disk. Only unsynced records can be lost so. */
    boolean couldBeTorn() {
        return torn;
    }
}
