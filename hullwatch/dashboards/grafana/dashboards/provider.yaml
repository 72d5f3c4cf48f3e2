apiVersion: 1
providers:
  - name: Hullwatch
    type: file
    options:
      path: /etc/grafana/provisioning/dashboards
