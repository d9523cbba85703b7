package io.lxdesk.audit.forward;

import io.lxdesk.testing.TestCertificate;
import java.io.IOException;
import org.junit.jupiter.api.BeforeEach;

/** Forwarding, with the certificates of a receiver and of a desk. */
abstract class Certified extends Forwarding {
    TestCertificate siem;
    TestCertificate desk;

    @BeforeEach
    void makeCertificates() throws IOException {
        siem = TestCertificate.make(dir, "IP:127.0.0.1");
        desk = TestCertificate.make(dir, "DNS:desk.invalid");
    }

    Receiver receiver() throws Exception {
        return own(new Receiver(siem.trusting(desk), "TLSv1.3"));
    }

    ForwardTarget syslog(String name, int port) throws Exception {
        return ForwardTarget.syslog(name, "127.0.0.1", port, desk.trusting(siem));
    }
}
