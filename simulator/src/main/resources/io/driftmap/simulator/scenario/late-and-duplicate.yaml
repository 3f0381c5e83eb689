description: A regional shift, with a tenth of the readings late and a twentieth sent twice
changes:
  - {kind: shift, term: temp, at: 200, size: 1, share: 0.25}
delivery: {late: 0.1, lateBy: 6, duplicate: 0.05}
