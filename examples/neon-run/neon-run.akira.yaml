name: a game starts on A, ends in a crash, and keeps its best score
app: neon-run.wat
firmware: 1.5.8
steps:
  - expect-text: PRESS A
  - press: A
  - expect-log: GAME OVER
    within: 1m
  - expect-file: { best: /./s }
  - expect-no-denials
