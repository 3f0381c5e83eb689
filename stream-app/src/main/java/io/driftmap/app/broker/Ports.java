package io.driftmap.app.broker;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;

/** Finds ports on the loopback address, by binding to them. */
public final class Ports {
  public static final String LOOPBACK = "127.0.0.1";

  private Ports() {}

  /** A port that nothing listens on now. */
  public static int free() {
    try {
      return bind(0);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot listen on " + LOOPBACK, e);
    }
  }

  public static boolean isFree(int port) {
    try {
      return bind(port) == port;
    } catch (IOException | IllegalArgumentException e) {
      return false;
    }
  }

  @SuppressWarnings("AddressSelection") // The broker is told this literal address too.
  private static int bind(int port) throws IOException {
    try (ServerSocket socket = new ServerSocket()) {
      socket.bind(new InetSocketAddress(LOOPBACK, port));
      return socket.getLocalPort();
    }
  }
}
