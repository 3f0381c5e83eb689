description: A term with no effect begins to matter in a third of the sensors
sensors: 100
terms:
  - {name: temp, coefficient: -2, mean: 12, sd: 4}
  - {name: wind, coefficient: 0, mean: 8, sd: 2}
analyses: {relevance: {}}
changes:
  - {kind: shift, term: wind, at: 300, size: 2, share: 0.33}
