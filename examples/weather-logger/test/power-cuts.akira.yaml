name: a power cut loses no stored reading, and reuses no seq
app: ..
firmware: "1.7"
sanitize: true
sensors: { temperature: 10 }
steps:
  - mqtt: { connected: false }
  - expect-log: stored 0
  # A cut in the save of the index: the reading is taken again.
  - fault: { power-cut: 5 }
  - expect-event: { type: reboot, reason: power cut }
    within: 11m
  - expect-log: stored 1
  - sensor: { temperature: 20 }
  # A cut between a publish and its mark: that one is sent twice.
  - wait: 1m
  - power-cut
  - expect-log: stored 2
  - mqtt: { connected: true }
  - fault: { power-cut: 6 }
  - expect-mqtt: '"seq":0,"temp":10.00'
    within: 11m
  - expect-log: stored 4
  - expect-mqtt: '"seq":0,"temp":10.00'
    within: 31m
  - expect-mqtt: '"seq":1,"temp":10.00'
  - expect-mqtt: '"seq":2,"temp":20.00'
  - expect-no-log: lost
  - expect-no-warning
