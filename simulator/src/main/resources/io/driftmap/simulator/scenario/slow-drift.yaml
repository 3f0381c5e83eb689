description: A slope drifts by one noise scale over 300 hops, in half of the sensors
hops: 650
changes:
  - {kind: shift, term: temp, at: 200, over: 300, size: 1, share: 0.5}
