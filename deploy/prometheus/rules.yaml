# These watch the monitor. What it finds in the readings goes to Alertmanager directly; see notify in monitor.yaml.
groups:
  - name: driftmap
    rules:
      - alert: DriftmapDown
        expr: (max by (job) (up{job="driftmap"}) == 0) or absent(up{job="driftmap"})
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: No instance answers, so no network is watched.

      - alert: DriftmapNotReady
        expr: driftmap_ready == 0
        for: 15m
        labels: {severity: critical}
        annotations:
          summary: An instance cannot reach the broker, or does not finish restoring its state.

      - alert: DriftmapInputBehind
        expr: max by (job) (kafka_consumer_fetch_manager_records_lag_max) > 100000
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: Records arrive faster than they are read. Add instances, or stream threads.

      - alert: DriftmapRefitsBehind
        expr: min_over_time(driftmap_backlog_seconds[30m]) > 0 and delta(driftmap_backlog_seconds[30m]) > 0
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: Hops fall due faster than they are fitted. Lengthen the hop, or add cores.

      - alert: DriftmapRejecting
        expr: >
          sum by (job) (rate(driftmap_rejected_total[1h])) / sum by (job) (rate(driftmap_records_total[1h])) > 0.05
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: Over 5% of the records are rejected. The rejected topic says why.

      - alert: DriftmapNetworkSilent
        expr: sum by (job) (driftmap_networks_silent) > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: A network sends nothing. Its status event names it.

      - alert: DriftmapNetworkFailing
        expr: sum by (job) (increase(driftmap_status_changes_total{state="failing"}[1h])) > 0
        labels: {severity: warning}
        annotations:
          summary: A network's model cannot be fitted. Its status event gives the cause.

      - alert: DriftmapNotConverging
        expr: >
          sum by (job) (increase(driftmap_fits_total{converged="false"}[6h]))
          / sum by (job) (increase(driftmap_fits_total[6h])) > 0.2
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: Over a fifth of the fits stop at the solver's limit of iterations.
