name: calibrate finds the simulated board's own timing
app: calibrate.wat
device-time: true
steps:
  - expect-log: '/"cyclesPerInstruction": 65\.0, "displayHz": 2[45]\d{6} /'
    within: 10s
  - expect-exit: 0
