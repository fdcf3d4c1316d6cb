name: hello greets in the log and on the screen
app: hello.wat
steps:
  - expect-log: Hello, AkiraOS!
  - expect-text: Hello, AkiraOS!
  - expect-exit
