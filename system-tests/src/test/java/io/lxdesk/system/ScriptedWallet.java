package io.lxdesk.system;

import io.lxdesk.signing.Address;
import io.lxdesk.signing.SignRequest;
import io.lxdesk.signing.Signature;
import io.lxdesk.signing.WalletAdapter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** The test key behind whatever behaviour a test gives it. It remembers what it was asked. */
final class ScriptedWallet implements WalletAdapter {
    final List<SignRequest> requests = Collections.synchronizedList(new ArrayList<>());
    volatile Function<SignRequest, CompletableFuture<Signature>> behaviour = Desk.WALLET::sign;

    @Override
    public String custody() {
        return "scripted";
    }

    @Override
    public Address address() {
        return Desk.WALLET.address();
    }

    @Override
    public CompletableFuture<Signature> sign(SignRequest request) {
        Function<SignRequest, CompletableFuture<Signature>> now = behaviour;
        requests.add(request);
        return now.apply(request);
    }
}
