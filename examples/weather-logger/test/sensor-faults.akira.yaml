name: reports a faulty sensor, and recovers
app: ..
firmware: "1.7"
sanitize: true
steps:
  - i2c: { address: 0x77, present: false }
  - expect-mqtt: '{"seq":0,"error":-5}'
  - i2c: { address: 0x77, present: true }
  - sensor: { pressure: 250 }
  - expect-mqtt: '{"seq":1,"error":-34}'
    within: 11m
  - sensor: { pressure: 1000 }
  - expect-mqtt: /"seq":2,"temp"/
    within: 11m
  # The bus fails in the middle of a measurement.
  - fault: { call: { i2c_write_reg: 2 } }
  - expect-mqtt: '{"seq":3,"error":-5}'
    within: 11m
  # A BMP280, which looks the same and has no humidity.
  - i2c: { address: 0x77, registers: { "0xd0": 0x58 } }
  - expect-mqtt: '{"seq":4,"error":-19}'
    within: 11m
