package io.driftmap.app.topology.networks;

import io.driftmap.app.monitor.intake.reading.Packer;
import io.driftmap.app.monitor.intake.reading.Unpacker;
import io.driftmap.app.monitor.journal.HopBatch;
import io.driftmap.app.monitor.output.Refusal;
import io.driftmap.app.monitor.pipeline.HopReport;
import io.driftmap.app.monitor.state.store.Storage;
import io.driftmap.app.topology.instance.Output;
import io.driftmap.schemas.FitCodec;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.zip.CRC32C;

/**
 * A finished batch's fits and refusals, which are put out over as many transactions as they need.
 * How many of a hop's have gone is stored, so that none goes twice when the hop is done again.
 */
final class HopOutbox {
  private static final int VERSION = 1;
  private static final String SENT = "sent";

  /** One report's records. Their checksum tells whether a hop that was done again gave the same. */
  private record Hop(
      Instant time, List<FitCodec.Part> parts, List<Refusal> refusals, long checksum) {
    int size() {
      return parts.size() + refusals.size();
    }
  }

  private final Deque<Hop> hops = new ArrayDeque<>();

  /** Encodes them, on the refit's thread. */
  HopOutbox(HopBatch batch) {
    Iterator<List<Refusal>> refusals = batch.refusals().iterator();
    for (HopReport report : batch.reports()) {
      List<FitCodec.Part> parts =
          report.fits().stream().flatMap(fit -> FitCodec.encode(fit).stream()).toList();
      CRC32C crc = new CRC32C();
      parts.forEach(part -> crc.update(part.value()));
      hops.add(
          new Hop(
              parts.isEmpty() ? Instant.EPOCH : report.fits().get(0).time(),
              parts,
              refusals.next(),
              crc.getValue()));
    }
  }

  /** Puts out what it can of the next report's, and returns whether that is all. */
  boolean send(String network, Output output, Storage storage) {
    Hop hop = hops.peek();
    if (hop == null || hop.size() == 0) {
      hops.poll();
      return true;
    }
    byte[] stored = storage.get(SENT);
    int sent = 0;
    if (stored != null) {
      Unpacker in = new Unpacker(stored, VERSION);
      sent = in.integer() == hop.checksum ? in.natural() : 0;
    }
    for (; sent < hop.size(); sent++) {
      if (!output.hasRoom()) {
        storage.put(SENT, new Packer(VERSION).integer(hop.checksum).integer(sent).toBytes());
        return false;
      }
      if (sent < hop.parts.size()) {
        output.fit(network, hop.time, hop.parts.get(sent));
      } else {
        output.rejected(hop.refusals.get(sent - hop.parts.size()));
      }
    }
    if (stored != null) {
      storage.put(SENT, null);
    }
    hops.remove();
    return true;
  }
}
