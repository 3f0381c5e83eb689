name: driftmap
columns: {sensor: site, time: time, lon: lon, lat: lat}
model:
  response: rh
  candidates: [temp, wind]
window: {length: 72h, hop: 1h}
