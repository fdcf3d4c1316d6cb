# The simulated broker answers at once, and the firmware's boot is free. A board adds both.
name: keeps to its budget, over a good day and a day without a broker
app: ..
firmware: "1.7"
device-time: true
steps:
  - wait: 24h
  - expect-mqtt: '"seq":143,"temp"'
  - expect-usage: { board-awake: 3s, flash-writes: 7000, stack: 2048 }
  - mqtt: { connected: false }
  - wait: 24h
  - expect-usage: { board-awake: 2m }
  - expect-no-warning
