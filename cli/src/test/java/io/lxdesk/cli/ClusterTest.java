package io.lxdesk.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.lxdesk.threshold.SignerLogin;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 10, unit = TimeUnit.MINUTES)
class ClusterTest extends ClusterTerminal {
    @Test
    void aStolenTradingHostGetsNothingPastTheNodesEvenAfterTheyRestart() throws IOException {
        setUpCluster(3);
        for (int id = 1; id <= 3; id++) {
            edit("c/node-" + id + "/policy.yaml", "dailyLimit: 10000000", "dailyLimit: 5000");
        }
        nodes.start(1, 2, 3);
        generateKey();
        edit("desk.yaml", "policy: policy.yaml", "");

        assertThat(run(PLACE.replace("0.1", "100")).exits(1).out()).contains("its policy denies", "maxOrderValue");
        assertThat(run(PLACE).exits(0).out()).startsWith("accepted");
        nodes.kill(1);
        nodes.kill(2);
        nodes.start(1, 2);

        assertThat(run(PLACE).exits(1).out()).contains("on top of 4900 USD used today");
        run("keys refresh " + keyId + " --config @/c/trader.yaml").isOneLineSaying(1, "a trader may not");
    }

    @Test
    void theRecoveryDrillBringsBackALostNode() throws Exception {
        setUpCluster(3);
        nodes.start(1, 2, 3);
        generateKey();
        String node = " --config @/c/node-1/node.yaml";
        run("signer recovery-key @/rescue").exits(0);
        run("signer backup @/backup --to @/rescue.pub" + node).exits(0);
        run("signer" + node).exits(2);

        nodes.kill(1);
        Files.move(dir.resolve("c/node-1/shares"), dir.resolve("lost"));
        run("signer restore @/backup --recovery-key @/rescue.key" + node).exits(0);
        Files.copy(nodes.config(1), dir.resolve("c/node-1/old.yaml"));
        write("c/node-1/new", "another passphrase, long enough\n");
        edit("c/node-1/node.yaml", "passphraseFile: passphrase", "passphraseFile: new");
        run("signer rotate --from @/c/node-1/old.yaml" + node).exits(0);
        nodes.start(1);
        assertThat(key().findValuesAsText("state")).containsExactly("restored", "ready", "ready");

        assertThat(run("keys refresh " + keyId + ADMIN).exits(0).out()).contains("epoch 2", address, "node 1: ready");
        nodes.stop(2);
        run(PLACE).exits(0);
        assertThat(run("keys address " + keyId + ADMIN).exits(0).out().strip()).isEqualTo(address);
        assertThat(run("audit verify @/c/node-2/audit").exits(0).out()).contains("intact");
        assertThat(get(1, "/metrics")).contains("lxdesk_signer_events_total{operation=\"sign\",status=\"signed\"} 1");
        assertThat(get(1, "/health")).isEqualTo("ok\n");
    }

    private String get(int id, String path) throws Exception {
        Matcher monitor = Pattern.compile("monitor: (\\S+)").matcher(Files.readString(nodes.config(id)));
        assertThat(monitor.find()).isTrue();
        HttpRequest request = HttpRequest.newBuilder(URI.create("http://" + monitor.group(1) + path))
                .build();
        return HttpClient.newBuilder()
                .proxy(HttpClient.Builder.NO_PROXY)
                .build()
                .send(request, HttpResponse.BodyHandlers.ofString())
                .body();
    }

    @Test
    void badSettingsAreNamedAndNoSecretShows() throws IOException {
        setUpCluster(2);
        String signer = "signer --config @/c/node-1/node.yaml";

        run("cluster init @/c").isOneLineSaying(2, "not empty");
        run("keys list" + ADMIN).isOneLineSaying(3, "node 2: unreachable");
        run("keys generate --threshold 1" + ADMIN).isOneLineSaying(2, "threshold must be from 2");
        run("keys generate --nodes 1,7" + ADMIN).isOneLineSaying(2, "node 7 is not in the cluster");
        run("signer").isOneLineSaying(2, "give --config");
        run("signer init --config @/c/node-1/node.yaml").isOneLineSaying(2, "shares");
        edit("c/node-1/node.yaml", "role: trader", "role: both");
        run(signer).isOneLineSaying(2, "clients.role: 'both' is not one of trader, admin");
        edit("c/node-1/node.yaml", "policy: policy.yaml", "");
        run(signer).isOneLineSaying(2, "key 'policy' is missing");
        write("c/node-1/passphrase", "canary canary canary");
        run(signer).isOneLineSaying(2, "passphrase");
        edit("c/node-1/node.yaml", "passphraseFile: passphrase", "passphraseEnv: canary");
        run(signer).isOneLineSaying(2, "protection.passphraseEnv");
        edit("c/cluster.yaml", "id: 2", "id: 1");
        run("keys list" + ADMIN).isOneLineSaying(2, "cluster.yaml line 3");
    }

    @Test
    void aNewLoginPrintsWhatNodesList() throws IOException {
        String credential = run("cluster login @/new.pem").exits(0).out().strip();
        environment = Map.of("SIGNER_KEY", "k".repeat(32));

        assertThat(SignerLogin.load(dir.resolve("new.pem")).credential()).isEqualTo(credential);
        assertThat(run("cluster login --api-key-env SIGNER_KEY").exits(0).out().strip())
                .isEqualTo("sha256:5e318f8cf9cbe249a30812b8ca132d691ded7a91991413558db5758575f5e01f");
        run("cluster login @/new.pem").isOneLineSaying(2, "already");
    }
}
