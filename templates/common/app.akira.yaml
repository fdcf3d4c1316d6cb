# `akira test` builds the app and runs these steps, in virtual time.
name: counts presses of A
app: .
sanitize: true
steps:
  - expect-log: ready
  - expect-text: Press A
  - press: A
  - expect-log: pressed
  - press: A
  - expect-text: /^2$/
