description: One sensor sticks, one drifts and one spikes; each is later repaired
hops: 600
changes:
  - {kind: stuck, at: 180, until: 300}
  - {kind: drifting, at: 220, over: 100, until: 450, size: 5}
  - {kind: spiking, at: 320, until: 420, size: 15}
