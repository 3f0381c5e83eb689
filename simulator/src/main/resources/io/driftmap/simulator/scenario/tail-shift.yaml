description: The 0.9 quantile rises by one noise scale in half of the sensors, and the median stays
quantiles: [0.5, 0.9]
changes:
  - {kind: tail, term: intercept, at: 200, size: 1, share: 0.5}
