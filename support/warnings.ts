/**
 * Every warning's code and its meaning, by subject. A code is stable, so programs match it and never
 * the message. docs/warnings.md is generated from this list.
 */
export const WARNINGS = {
  "Manifests and packages": {
    "manifest-dropped": "A device would drop the whole manifest, and grant nothing.",
    "manifest-sloppy": "A device accepts this syntax, but it is faulty or may be misread.",
    "manifest-invalid": "A fault that `--lenient` let pass.",
    "manifest-field-ignored": "A field is unknown or unusable, and is ignored.",
    "manifest-list-cut": "A device keeps only the start of a list in `network_policy`.",
    "manifest-section-unread": "A device does not read the section that holds the manifest.",
    "manifest-disagrees": "A sidecar or a second section differs from the manifest that counts.",
    "manifest-translated": "Translation into the other dialect changed the manifest.",
    "manifest-missing": "The app is packed without a manifest.",
    "manifest-too-large": "A device would not read the packed manifest's name and version.",
    "sidecar-ignored": "A manifest beside the module is not used.",
    "capability-unknown": "A capability's name is unknown, and is ignored.",
    "capability-ineffective": "A capability's name grants nothing on a device or on that firmware.",
    "abi-mismatch": "The manifest asks for an ABI that the firmware does not provide.",
    "provider-uses-node": "An exported provider names a global of Node's, which a page lacks.",
    "unfit-for-device": "An app was deployed although part of it will not work there.",
  },
  Projects: {
    "key-unknown": "A key is unknown, and is ignored.",
    "key-renamed": "A key is read under its newer name.",
    "key-ineffective": "A setting has no effect.",
    "no-match": "A name or a pattern matches no file or module.",
    "file-dropped": "A pipeline leaves a file out.",
    "variable-overridden": "A file overwrites the value that another gave a variable.",
    "library-adds-capability": "An included library adds a capability to the app.",
    "storage-unlimited": "The partition table sets no limit on the app's files.",
    "project-message": "A project file's own `warning`.",
    compiler: "A compiler's or a linker's warning.",
  },
  "Loading and starting": {
    "import-unlinked":
      "An import is unknown, mistyped or not in the firmware's build, and traps if it is called.",
    "memory-too-large": "The module starts with more memory than the board has.",
    "module-too-large": "A device would refuse a module of this size.",
    "no-entry": "The module exports no entry function.",
    "start-failed": "An app could not be started at boot, or by a switch or a restart.",
    "install-failed": "An app that another app brought could not be installed.",
  },
  "Running apps": {
    denied: "A call was denied for lack of a capability.",
    "firmware-defect": "The app ran into a defect of the chosen firmware.",
    "quota-exceeded": "An allocation went over the memory quota.",
    "heap-misuse":
      "A double or wild free, or a host function that runs past a block or uses a freed one.",
    "two-allocators": "The app's own allocator uses the memory that the host's gives out.",
    "memory-leak": "Under the sanitizer, nothing pointed to some blocks when the app ended.",
    "too-many-blocks": "The app holds as many heap blocks as it may.",
    "out-of-handles": "Every file, timer, socket or other handle of one kind is open.",
    "log-rate": "Lines are dropped because the app logs too fast.",
    "never-waits": "The app computes without waiting, so time goes on without it.",
    "exit-called": "The app calls `exit`, which a device counts as a crash.",
    "longjmp-ignored": "`longjmp` returns without jumping, as on a device.",
    "path-refused": "A path leads outside the app's own folder.",
    "topic-too-long": "A device would never deliver on a topic with so long a name.",
    "too-many-warnings": "The board has as many warnings as it keeps. Later ones are lost.",
  },
  "What works here, but would not on firmware 1.5.8": {
    "device-extension": "The module uses SIMD, threads, tail calls or exceptions.",
    "device-start-up": "The app relies on `_start`, `_initialize` or a capability before `main`.",
    "device-stack": "The app has gone deeper than the interpreter's stack holds.",
    "device-memory": "The app has written past the end of the memory that a device gives it.",
    "device-heap": "An allocation would have failed.",
    "device-printf": "`printf` would have given other text.",
    "device-display": "A drawing call would have left stray pixels, or crashed the firmware.",
    "device-files": "A descriptor would not have seen what another has written.",
  },
  "Simulated devices": {
    "display-never-flushed": "The app draws without the pause that updates the screen.",
    "data-cut": "Text, a message or a reply was cut short at a limit.",
    "data-dropped": "Data was dropped, as it would be on a device.",
    "chip-unknown": "An I2C chip of the board cannot be simulated.",
    "chip-not-ready": "The app reads an I2C chip's result sooner than a real one would have it.",
    "input-key-ignored": "An input has a key that its part does not take.",
    "part-absent": "The app uses something that the board lacks, or that is not in range.",
    "radio-not-chosen": "The radio is used before a chip is chosen.",
    "not-transmitted": "A call that would disturb other radios transmits nothing.",
    "absent-on-device": "A call works here, but not in a default build of the firmware.",
    "model-refused": "`aiinfer_load` refuses a model, or `aiinfer_run` its buffers.",
    "model-doubtful":
      "A model loads, but may not fit or work on a device, or cannot be computed here.",
    "matter-refused": "The Matter co-processor refuses a request of the app's.",
    "endless-sleep": "The board sleeps with nothing to wake it.",
    "update-failed": "An update was not fetched or not installed.",
    "writes-lost":
      "A power cut, or a reboot that the board made itself, lost writes that had gone unclosed for over a second.",
    "storage-failed": "A file or a setting of the data folder could not be used.",
  },
  "The network": {
    "network-policy": "The manifest's `network_policy` forbids a connection.",
    "connection-refused": "akira refused a connection to that host.",
    "listen-failed": "An app could not take a port.",
    "absent-in-page": "An app in an exported page asks for a socket or a serial port.",
    "tls-failed": "A TLS handshake failed.",
    "broker-unreachable": "The MQTT broker cannot be reached.",
  },
  "Serial boards": {
    "board-limit": "The board or its protocol cannot do what was asked.",
    "part-simulated": "A pin or a channel is not on the board, so it is simulated.",
    "sensor-silent": "A sensor chip does not answer.",
    "board-lost": "The board was unplugged, and akira waits for it.",
    "board-back": "The board is plugged in again.",
  },
  "Tests, recordings and the shell": {
    "expects-nothing": "A scenario or a recording would pass an app that does nothing.",
    "weak-expectation": "An expectation passes, or would pass, for a reason that proves little.",
    "step-late": "The steps before an expectation take it past its `at`.",
    "cut-by-comment": "A YAML comment cuts a step's text short.",
    "input-unheard": "An input names a socket, an endpoint or a class that is not there.",
    "power-cut-missed": "A recording arms a power cut that never comes.",
    "call-fault-missed": "A host call that a scenario was to make fail never came.",
    "log-incomplete": "Part of the log was dropped or cut before it was checked.",
    "sensor-column-ignored": "A column of a sensor recording names no sensor.",
    "sensor-unit-assumed": "A column of a sensor recording has no unit.",
    "sensor-log-unplayed": "A sensor recording never left its first row.",
    "sensor-overridden": "A sensor recording takes the place of `--sensor`.",
    "capture-cut": "A recording, a GIF or a VCD ends before the run does.",
    "recording-inexact": "An input came at a point that a replay cannot find again.",
    "sidecar-unread": "The firmware would not read the manifest beside a module that it installs.",
    "header-case": "A request spells a header in a way that a board does not see.",
    "number-misread": "The shell reads a word as a number, as a device would.",
  },
} as const;

type KeysOf<Group> = Group extends unknown ? keyof Group : never;

export type WarningCode = KeysOf<(typeof WARNINGS)[keyof typeof WARNINGS]>;

export interface Warning {
  readonly code: WarningCode;
  readonly message: string;
  readonly remedy?: string;
}

export type Warn = (code: WarningCode, message: string, remedy?: string) => void;

export function warningCodes(): WarningCode[] {
  return Object.values(WARNINGS).flatMap(Object.keys) as WarningCode[];
}
