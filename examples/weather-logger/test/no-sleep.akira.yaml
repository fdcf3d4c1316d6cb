name: keeps its period where it cannot sleep
app: ..
firmware: "1.7"
sanitize: true
deny: [power.control]
steps:
  - expect-log: cannot sleep
  - expect-no-log: stored
    for: 599s
  - expect-mqtt: '"seq":1,'
  - expect-mqtt: '"seq":6,'
    within: 51m
  - expect-usage: { handles: 1 }
