package io.lxdesk.sandbox.internal.server;

import java.util.concurrent.Executor;

/** Takes each request through the fault script to the engine. Venue thread only. */
public final class Intake {
    private final FaultScript script;
    private final Executor engine;

    Intake(FaultScript script, Executor engine) {
        this.script = script;
        this.engine = engine;
    }

    void accept(Request request, Replies replies) {
        Fault fault = script.take(request.method());
        engine.execute(() -> fault.play(request, replies));
    }
}
