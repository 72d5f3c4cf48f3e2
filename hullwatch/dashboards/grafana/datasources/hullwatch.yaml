apiVersion: 1
datasources:
  - name: Hullwatch
    uid: hullwatch
    type: grafana-postgresql-datasource
    url: database:5432
    user: hullwatch_reader
    isDefault: true
    secureJsonData:
      password: $HULLWATCH_READER_PASSWORD
    jsonData:
      database: hullwatch
      sslmode: disable
      postgresVersion: 1500
      timescaledb: true
