name: publishes a reading at each wake
app: ..
firmware: "1.7"
sanitize: true
sensors: { temperature: 21.5, pressure: 1002.4, humidity: 60 }
steps:
  - expect-mqtt: { topic: weather/garden, qos: 1, text: '{"seq":0,"temp":21.50,"hpa":1002.40,"rh":60.00,"dew":13.41}' }
  - expect-event: { type: power, mode: deep sleep }
  - sensor: { temperature: -0.5, pressure: 870, humidity: 80 }
  - expect-log: sent 0
  - expect-no-log: /stored|sent/
    for: 599s
  - expect-mqtt: '{"seq":1,"temp":-0.50,"hpa":870.00,"rh":80.00,"dew":-3.53}'
  - expect-no-log: sent 0
  - sensor: { temperature: 45, humidity: 0 }
  - expect-mqtt: '"rh":0.00,"dew":-65.21'
    within: 10m
  - expect-no-warning
  - expect-no-denials
