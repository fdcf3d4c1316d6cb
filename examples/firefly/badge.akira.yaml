name: on the badge, bright light turns night to day
app: .
board: esp32:../badge-board
steps:
  - expect-log: firefly on 160x128
  - expect-text: Night
  - send: { light: { lux: 800 } }
  - expect-text: Day
  - expect-screen: screens/badge.png
  - hold: RIGHT
  - expect-log: flower 1
