apiVersion: 1
providers:
  - name: driftmap
    options: {path: /var/lib/grafana/dashboards}
