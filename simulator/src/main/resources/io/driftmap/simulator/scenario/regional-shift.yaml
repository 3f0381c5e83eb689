description: A slope steps by one noise scale in a quarter of the sensors
changes:
  - {kind: shift, term: temp, at: 200, size: 1, share: 0.25}
