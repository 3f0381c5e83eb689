description: Nothing changes; the noise is correlated in space and time
sensors: 150
hops: 1068
window: 48
quantiles: [0.5]
response: rh
intercept: 90
terms:
  - {name: temp, coefficient: -2, mean: 12, sd: 4}
  - {name: wind, coefficient: -0.5, mean: 8, sd: 2}
noise:
  law: normal
  scale: 3
  weather: {shared: 0.6, range: 0.4, persistence: 0.7, daily: 0}
changes: []
