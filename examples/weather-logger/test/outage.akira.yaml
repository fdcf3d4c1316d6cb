name: backs off in an outage, and then sends the newest two days in order
app: ..
firmware: "1.7"
sanitize: true
steps:
  - mqtt: { connected: false }
  - expect-log: with 4 unsent
    within: 35m
  - expect-no-log: cannot send
    for: 39m
  - expect-log: with 8 unsent
    within: 2m
  # The journal is full, and tries stay 16 wakes apart.
  - expect-log: with 288 unsent
    within: 48h
  - mqtt: { connected: true }
  - expect-no-log: /sent|cannot/
    for: 159m
  # By then it has dropped its oldest 16.
  - expect-mqtt: '"seq":16,'
    within: 2m
  - expect-mqtt: '"seq":17,'
  - expect-mqtt: '"seq":303,'
    within: 1m
  - expect-no-log: /cannot|lost/
