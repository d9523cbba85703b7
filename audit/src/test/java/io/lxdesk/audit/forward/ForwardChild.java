package io.lxdesk.audit.forward;

import io.lxdesk.audit.JournalReader;
import io.lxdesk.testing.TestCertificate;
import java.nio.file.Path;

/** A forwarder in a process of its own, which ends when its parent's pipe closes. */
final class ForwardChild {
    private ForwardChild() {}

    public static void main(String[] args) throws Exception {
        TestCertificate siem = new TestCertificate(Path.of(args[2]), null, Path.of(args[3]));
        Forwarder.builder(JournalReader.of(Path.of(args[0])), "ny-1")
                .target(ForwardTarget.syslog("siem", "127.0.0.1", Integer.parseInt(args[1]), siem.trusting(siem)))
                .start();
        System.in.read();
    }
}
