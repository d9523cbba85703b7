package io.lxdesk.threshold.internal.protocol;

/** A peer failed a check whose outcome depends on our secrets. Each further try would tell it more of them. */
public final class Ban extends Abort {
    private static final long serialVersionUID = 1L;

    public Ban(int culprit, String check) {
        super(culprit, "failed " + check + ", and is banned until the key is refreshed");
    }
}
