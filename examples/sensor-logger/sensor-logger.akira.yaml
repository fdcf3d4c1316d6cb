name: the logger saves each reading, and survives a dead sensor and a full disk
app: sensor-logger.wat
steps:
  - sensors: weather.csv
  - expect-log: 0,12.5,81.0,1002.4
  - expect-file: { readings.csv: "4,14.0,74.0,1001.7" }
  - fault: { sensor: humidity }
  - expect-log: /^\d+,14\.0,,1001\.7$/
  - fault: { storage-full: true }
  - expect-log: cannot save readings.csv
