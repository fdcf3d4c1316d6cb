name: the thermostat heats a cold room, and fails safe
app: thermostat.wat
steps:
  - sensor: { temperature: 17.5 }
  - expect-log: heating on
  - expect-pin: { 12: 1 }
  - sensor: { temperature: { ramp: { to: 23, over: 1h } } }
  - expect-no-log: heating off
    for: 30m
  - expect-log: heating off
    within: 10m
  - sensor: { temperature: 60F }
  - expect-pin: { 12: 1 }
  - fault: { sensor: temperature }
  - expect-pin: { 12: 0 }
    within: 1s
