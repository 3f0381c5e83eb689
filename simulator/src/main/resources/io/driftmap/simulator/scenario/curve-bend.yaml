description: A slope changes where the wind is above its mean, and nowhere else
sensors: 100
analyses: {curve: {regime: wind}}
changes:
  - {kind: regime, term: temp, at: 300, size: 2}
