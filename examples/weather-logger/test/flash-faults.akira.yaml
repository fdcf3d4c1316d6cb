name: outlasts a full, failing or damaged flash
app: ..
firmware: "1.7"
sanitize: true
steps:
  - mqtt: { connected: false }
  - expect-log: stored 1
    within: 11m
  - wait: 1m
  # The write of the index fails, and leaves that copy empty.
  - fault: { call: { storage_write: 2 } }
  - expect-log: cannot store
    within: 11m
  - wait: 1m
  - fault: { call: { storage_read: 1 } }
  - expect-log: cannot open the journal
    within: 11m
  - fault: { storage-full: true }
  - expect-log: "cannot store: -28"
    within: 11m
  - wait: 1m
  - fault: { storage-full: false }
  - file: { log/0: damaged }
  - mqtt: { connected: true }
  - expect-log: reading 0 is lost
    within: 21m
  - expect-mqtt: '"seq":1,'
  - expect-mqtt: '"seq":2,'
