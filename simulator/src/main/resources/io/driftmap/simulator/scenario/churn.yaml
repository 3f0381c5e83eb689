description: On every hop, one sensor in a hundred moves or is replaced
hops: 600
changes:
  - {kind: churn, at: 0, share: 0.01}
