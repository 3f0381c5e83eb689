description: The terms move by three standard deviations, and the relationship stays
hops: 600
changes:
  - {kind: covariate, term: temp, at: 200, size: 3}
  - {kind: covariate, term: wind, at: 350, over: 50, size: 3, share: 0.4}
