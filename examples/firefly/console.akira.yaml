name: on the console, flying right reaches the first flower
app: .
steps:
  - expect-log: firefly on 320x240
  - expect-screen: screens/console.png
  - hold: RIGHT
  - expect-log: flower 1
  - expect-text: "/Flowers: 1/"
