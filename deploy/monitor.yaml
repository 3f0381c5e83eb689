name: driftmap
columns: {sensor: site, time: time, lon: lon, lat: lat}
model:
  response: rh
  candidates: [temp, wind]
window: {length: 72h, hop: 1h}
notify:
  dashboardUrl: http://127.0.0.1:8080
  receivers:
    oncall: {alertmanager: "http://alertmanager:9093", severity: page}
