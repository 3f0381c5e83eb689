description: A slope begins to vary over space, and later is uniform again
hops: 600
changes:
  - {kind: local, term: wind, at: 200, until: 400, size: 0.7}
