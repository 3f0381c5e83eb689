description: A slope steps by half a noise scale at every sensor
changes:
  - {kind: shift, term: temp, at: 200, size: -0.5}
