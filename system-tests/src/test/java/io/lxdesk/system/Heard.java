package io.lxdesk.system;

import io.lxdesk.ConnectionInfo;
import io.lxdesk.ConnectionListener;
import io.lxdesk.LxException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Everything that a client told its listener. */
final class Heard implements ConnectionListener {
    final List<ConnectionInfo> connects = new CopyOnWriteArrayList<>();
    final List<LxException> disconnects = new CopyOnWriteArrayList<>();
    final List<LxException> errors = new CopyOnWriteArrayList<>();

    @Override
    public void onConnect(ConnectionInfo connection) {
        connects.add(connection);
    }

    @Override
    public void onDisconnect(ConnectionInfo connection, LxException reason) {
        disconnects.add(reason);
    }

    @Override
    public void onError(LxException error) {
        errors.add(error);
    }
}
