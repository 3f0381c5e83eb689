description: A region falls silent, and later the whole network does, twice
hops: 700
changes:
  - {kind: outage, at: 180, until: 260, share: 0.4}
  - {kind: outage, at: 320, until: 330}
  - {kind: outage, at: 420, until: 500}
delivery: {missing: 0.05}
