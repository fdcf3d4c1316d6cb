name: the clock keeps time, and its buttons set it
app: clock.wat
steps:
  - expect-text: "10:08:30"
  - expect-screen: face.png
    region: [60, 0, 200, 190]
  - press: A
  - press: B
  - expect-text: "11:09:30"
  - wait: 1m
  - expect-text: "11:10:30"
