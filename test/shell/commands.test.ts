import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { Shell } from "../../index.ts";
import { akira } from "../support/cli.ts";
import { puppet } from "../support/puppet.ts";
import { shellWith } from "./support.ts";

/** Plays a transcript, in which `$ ` begins each command, and expects the same one back. */
async function expectSession(transcript, options) {
  const session = await shellWith({}, options);
  const played = [];
  for (const line of transcript.split("\n").filter((each) => each.startsWith("$ "))) {
    played.push(line, ...(await session.shell.execute(line.slice(2))));
  }
  expect(played.join("\n")).toBe(transcript.trim());
  return session;
}

test("a line is split and limited as on the device", () =>
  expectSession(`
$ constructor
constructor: command not found
$ settings set "a b" 'c "d"'\\x21
✅ Set a b = c "d"!
$ settings get "a
not terminated: "
$ fs write /lfs/a 1 2 3 4 5 6
Too many arguments in the command.
$ settings get ${"k".repeat(120)}
Command too long: a line holds 127 bytes.
$ settings get
get: wrong parameter count
get - Get value for a key
$ date
date - Date/time commands
Subcommands:
  get  : Print current date/time
  set  : [YYYY-MM-DD] [HH:MM:SS] - Set date and time`));

test("fs works on flash and the card, and leaves the host's folder as it is", async () => {
  const { folder } = await expectSession(
    `
$ fs ls
SD:/
apps/
lfs/
$ fs mkdir /lfs/d
$ fs cd /lfs/d
$ fs write f 68 69 0a
$ fs write f -o 4 ff
$ fs read f
File size: 5
00000000  68 69 0A 00 FF                                   hi...
$ fs read f 1 1
File size: 5
00000001  69                                               i
$ fs trunc f 2
$ fs cat f
hi
$ fs rm /lfs/d
Failed to remove /lfs/d (-90)
$ fs rm f
$ fs read f
Failed to obtain file /lfs/d/f (err: -2)
$ fs ls /apps/../..//etc
Unable to open /etc (err -2)
$ fs write /nowhere/f 00
Failed to open /nowhere/f (-2)
$ fs rm /apps/note.txt
Failed to remove /apps/note.txt (-13)
$ fs trunc /apps/note.txt 3
$ fs cat /apps/note.txt
min
$ fs rm /apps/note.txt
$ fs trunc /SD:/apps/note.txt
$ fs stat /SD:/apps/note.txt
/SD:/apps/note.txt: file, 0 bytes
$ fs statvfs /lfs
bsize 16, frsize 4096, blocks 65536, bfree 65536
$ sim send sd '{"inserted": false}'
Sent to sd
$ app scan sd
Scan failed for sd`,
    { files: { "note.txt": "mine" } },
  );
  expect(readdirSync(folder)).toEqual(["note.txt"]);
  expect(readFileSync(join(folder, "note.txt"), "utf8")).toBe("mine");
});

test("gpio, settings, date and rf reply as the firmware does", () =>
  expectSession(`
$ gpio configure 12 output_high
GPIO 12 configured as output_high
$ sim pin 12
Pin 12 = 1
$ gpio read 12
GPIO 12: 0
$ sim pin 12 1
Pin 12 = 1
$ gpio read 12
GPIO 12: 1
$ gpio read 99
Failed to configure GPIO 99: error -22
$ gpio configure 1 sideways
Unknown mode: sideways
$ settings set -e pin 1234
✅ Set (encrypted) pin = [ENCRYPTED]
$ settings get pin
pin = 1234
$ settings set pin ${"v".repeat(64)}
Failed: -7
$ settings delete pin
✅ Deleted pin
$ settings get pin
Key not found: pin
$ date get
Clock not set (showing uptime)
1970-01-01 00:00:00
$ date set 2024-02-28 23:59:59
Clock set: 2024-02-28 23:59:59
$ kernel sleep 2000
$ date get
2024-02-29 00:00:01
$ date set 2024-13-01 00:00:00
Invalid format. Use: date set YYYY-MM-DD HH:MM:SS
$ rf rssi
Failed to read RSSI: -19
$ rf init 2
Initializing RF chip 2...
RF chip initialized successfully
$ rf freq 433920000
Setting frequency to 433920000 Hz...
Frequency set successfully
$ rf recv 3600000
Receiving (timeout=3600000 ms)...
No data received (timeout)
$ kernel uptime
Uptime: 3602000 ms
$ sim send rf '{"data": "ping", "frequency": 433920000, "rssi": -70}'
Sent to rf
$ rf recv
Receiving (timeout=5000 ms)...
Received 4 bytes:
00000000: 70 69 6e 67                                      |ping             |
$ rf rssi
RSSI: -70 dBm
$ rf send "Hello World"
Sending 11 bytes...
Data sent successfully`));

test("display draws, blanks and dims, and sim screenshot saves what shows", async () => {
  const { say, device, folder } = await shellWith();
  expect(await say("display clear blue")).toBe("Display cleared to 0x001F");
  expect(await say("display fill 1 2 3 4 0xf800")).toBe(
    "Filled rectangle at (1,2) 3x4 with 0xF800",
  );
  await say("display line 0 9 9 9 green", "display brightness 40", "display blanking on");
  expect((await device.screen()).pixels.some(Boolean)).toBe(false);
  expect((await device.inspect("display")).brightness).toBe(40);
  const file = join(folder, "a shot.png");
  expect(await say("display blanking off", `sim screenshot '${file}'`)).toBe(`Saved ${file}`);
  const { data, width } = PNG.sync.read(readFileSync(file));
  const at = (x, y) => [...data.subarray((y * width + x) * 4).subarray(0, 3)];
  expect([at(0, 0), at(3, 5), at(9, 9)]).toEqual([
    [0, 0, 255],
    [255, 0, 0],
    [0, 255, 0],
  ]);
  expect(await say(`sim screenshot '${join(folder, "a.txt")}'`)).toMatch(/ends in \.png/);
  expect(await say("display test")).toMatch(/RED.*Checkerboard\nTest complete/s);
  expect(device.timeMs).toBe(4500);
});

test("an app sees what the shell sets, and the shell what the app writes", async () => {
  const app = await puppet(["*"]);
  const shell = new Shell(app.device);
  expect(await shell.execute("sim sensor temperature=70F")).toEqual(["temperature = 21.11111 °C"]);
  expect(await app.call("sensor_read", 13)).toBe(21111);
  await shell.execute("sim press A");
  expect(await app.call("akira.input_read_buttons")).not.toBe(0);
  expect((await shell.execute("sim sensor tempreture 1")).join(" ")).toMatch(
    /Did you mean 'temperature'/,
  );
  await app.call("storage_write", await app.call("storage_open", "a.txt", 1), "hi", 2);
  const [{ name }] = await app.device.apps.list();
  expect(await shell.execute(`fs cat /lfs/apps/${name}/a.txt`)).toEqual(["hi"]);
});

test("a word that is no number gets the device's reply, and a warning beside it", async () => {
  const wrong =
    "rf init cc1101\nrf freq 868.3M\ngpio read led\nfs write /lfs/f zz\ndisplay clear pink";
  const right = "fs write /lfs/f -o 0x1 fF\nfs read /lfs/f\ndisplay fill -1 0 1 1 red\nsys reboot";
  const { stdout, stderr } = await akira(["shell", "--fast"], { input: `${wrong}\n${right}` });
  expect(stdout).toContain("Initializing RF chip 0...\nRF chip initialized successfully\n");
  expect(stdout).not.toContain("is read as");
  expect(stderr).toContain("2=CC1101");
  expect(
    [...stderr.matchAll(/'(.+)' is read as the number (\d+)/g)].map((each) => each.slice(1).join()),
  ).toEqual(["cc1101,0", "868.3M,868", "led,0", "zz,0", "pink,0"]);
});

test("an installed app's module cannot be truncated", async () => {
  const { say } = await shellWith({ a: "hello" });
  const before = await say("app install a sd", "fs read /lfs/apps/001_a.wasm");
  expect(await say("fs trunc /lfs/apps/001_a.wasm")).toBe(
    "Failed to truncate /lfs/apps/001_a.wasm (-13)",
  );
  expect(await say("fs read /lfs/apps/001_a.wasm")).toBe(before);
});
