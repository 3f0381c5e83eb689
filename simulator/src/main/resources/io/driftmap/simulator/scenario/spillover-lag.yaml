description: Each response begins to take in half of its neighbours' mean
sensors: 100
analyses: {spillover: {}}
changes:
  - {kind: lag, at: 300, size: 0.5}
