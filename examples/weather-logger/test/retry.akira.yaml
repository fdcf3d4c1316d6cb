name: retries within a wake, and repeats only what got no echo
app: ..
firmware: "1.7"
sanitize: true
steps:
  # The network comes up late.
  - mqtt: { connected: false }
  - mqtt: { connected: true }
    at: 5s
  - expect-mqtt: '"seq":0,'
  # A subscription and a publish are each refused once.
  - fault: { call: { mqtt_subscribe: 1, mqtt_publish: 1 } }
  - expect-mqtt: '"seq":1,'
    within: 11m
  # An echo is lost, and someone else's message does not pass for it.
  - fault: { call: { mqtt_poll: 2 } }
  - mqtt: { topic: weather/garden, data: hello, retain: true }
  - expect-mqtt: '"seq":2,'
    within: 11m
  - expect-log: "cannot send: -116, with 1 unsent"
  - expect-mqtt: '"seq":2,'
    within: 11m
  - expect-mqtt: '"seq":3,'
  - expect-no-log: cannot
