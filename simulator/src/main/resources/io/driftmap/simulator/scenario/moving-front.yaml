description: A step in a slope sweeps across the network in 60 hops
changes:
  - {kind: front, term: temp, at: 200, over: 60, size: 1, shape: band}
