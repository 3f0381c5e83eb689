description: A third of the sensors part from the rest, as a zone of their own
sensors: 100
analyses: {zones: {}}
changes:
  - {kind: shift, term: temp, at: 300, size: 2, share: 0.33}
