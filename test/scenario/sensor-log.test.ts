import { expect, test } from "vitest";
import { parseSensorLog } from "../../scenario/sensor-log/read.ts";

async function read(text) {
  const { inputs } = await parseSensorLog(Buffer.from(text), "s.csv");
  const rowsOf = ({ micros, values }) =>
    [...values].map((value, row) => [
      micros[row] / 1e6,
      Number.isNaN(value) ? null : Number(value.toFixed(6)),
    ]);
  return Object.fromEntries(inputs.map(({ name, value }) => [name, rowsOf(value)]));
}

const CLEAN = {
  temperature: [
    [0, 21.5],
    [90, -5],
  ],
  pressure: [
    [0, 1013.25],
    [90, 990],
  ],
};

test.each([
  ["plain", "time,temperature,pressure\n0,21.5,1013.25\n90,-5,990\n"],
  [
    "semicolons and decimal commas",
    "time;temperature;pressure\r\n0;21,5;1.013,25\r\n90;-5;990\r\n",
  ],
  ["tabs, a BOM and capitals", "\ufeffTIME\tTemperature\tPRESSURE\n0\t21.5\t1013.25\n90\t−5\t990"],
  ["UTF-16", Buffer.from("\ufefftime,temperature,pressure\n0,21.5,1013.25\n90,-5,990", "utf16le")],
  [
    "Windows' code page",
    Buffer.from("time,temperature (°C),pressure\n0,21.5,1013.25\n90,-5,990", "latin1"),
  ],
  ["quoted commas", 'time,temperature,pressure\n0,"21,5","1013,25"\n90,"-5",990'],
  ["thousands", 'time,temperature,pressure\n0,21.5,"1,013.25"\n90,-5,990'],
  ["units in headers", "Time (ms),Temp [°F],pressure_kPa\n0,70.7,101.325\n90000,23,99"],
  ["units in a row", "time,temperature,pressure\nms,°F,[kPa]\n0,70.7,101.325\n90000,23,99"],
  ["units in cells", "t,temperature,pressure\n0s,21.5 °C,101325 Pa\n1.5min,-5C,990"],
  [
    "a title, blank rows and notes",
    'Roof "north", time study\nsep=,\n\ntime,temperature,note,pressure,\n,,,\n0,21.5,dawn,1013.25,\n\n# gap\n90,-5,,990,\n',
  ],
  [
    "ISO dates",
    "timestamp,temperature,pressure\n2025-03-31T23:59:00Z,21.5,1013.25\n2025-04-01T02:00:30+02:00,-5,990",
  ],
  [
    "dotted dates",
    "Date;Time;temperature;pressure\n01.02.2025;23:59:00;21,5;1013,25\n02.02.2025;00:00:30;-5;990",
  ],
  [
    "American dates",
    "time,temperature,pressure\n3/31/25 11:59:00 AM,21.5,1013.25\n3/31/25 12:00:30 PM,-5,990",
  ],
  [
    "months by name",
    "time,temperature,pressure\n31-Mar-25 23:59:00,21.5,1013.25\n1 April 2025 00:00:30,-5,990",
  ],
  [
    "the month's name first",
    'time,temperature,pressure\n"Feb 1, 2025 11:59:00 PM",21.5,1013.25\n"Feb 2, 2025 12:00:30 AM",-5,990',
  ],
  [
    "a spreadsheet's days",
    "time (days),temperature,pressure\n45730.4166666667,21.5,1013.25\n45730.4177083333,-5,990",
  ],
  [
    "units in a row, but none for its dates",
    "time,temperature,pressure\n,°F,-\n2025-03-31 10:00:00,70.7,1013.25\n2025-03-31 10:01:30,23,990",
  ],
  ["a column of weekdays", "Day,time,temperature,pressure\nMon,0,21.5,1013.25\nMon,90,-5,990"],
  ["times of day", "time,temperature,pressure\n23:59:00,21.5,1013.25\n00:00:30,-5,990"],
  ["Unix seconds", "time,temperature,pressure\n1743465540,21.5,1013.25\n1743465630,-5,990"],
  [
    "Unix milliseconds",
    "time,temperature,pressure\n1743465540000,21.5,1013.25\n1743465630000,-5,990",
  ],
  [
    "Unix microseconds",
    "time,temperature,pressure\n1743465540000000,21.5,1013.25\n1743465630000000,-5,990",
  ],
  [
    "Unix nanoseconds",
    "time,temperature,pressure\n1743465540123456789,21.5,1013.25\n1743465630123456789,-5,990",
  ],
  [
    "nanoseconds since boot",
    "t[ns],temperature,pressure\n5000000000,21.5,1013.25\n95000000000,-5,990",
  ],
  ["milliseconds since boot", "millis,temperature,pressure\n7200000,21.5,1013.25\n7290000,-5,990"],
  ["exponents", "time,temperature,pressure\n0.000E0,2.150E1,1.01325E3\n9.000E1,-5.000E0,9.9e+2"],
  ["exponents and commas", "time;temperature;pressure\n0;2,150E1;1013,25\n9,000E1;-5,000E0;990"],
  ["a logger's names", "time,Air Temp (°C),Barometric pressure (hPa)\n0,21.5,1013.25\n90,-5,990"],
])("a file with %s reads like a clean one", async (_, text) => {
  expect(await read(text)).toEqual(CLEAN);
});

test.each([
  ["Acceleration x (m/s^2)", "accel_x", 1.5],
  ["accelerometerAccelerationZ(G)", "accel_z", 14.709975],
  ["Y-axis acceleration [g]", "accel_y", 14.709975],
  ["ax (m/s2)", "accel_x", 1.5],
  ["Gyroscope X", "gyro_x", 1.5],
  ["Gyroscope y (rad/s)", "gyro_y", 85.943669],
  ["Magnetic field z (µT)", "mag_z", 1.5],
  ["Relative Humidity (%)", "humidity", 1.5],
])("the column '%s' is %s", async (header, name, value) => {
  expect(await read(`time,${header}\n0,1.5E0`)).toEqual({ [name]: [[0, value]] });
});

test("a delay in seconds stays a delay, and a comma before an exponent is a decimal one", async () => {
  expect(await read("time;humidity\n7200;1,500E1")).toEqual({ humidity: [[7200, 15]] });
});

test("what is left out, and each unit that is assumed, is said", async () => {
  const header = "time,accel_x,Acceleration X,Acceleration Y,Gyroscope X,Gyroscope X bias";
  const text = `${header},Linear Acceleration z (m/s^2)\n0,1,2,3,4,5,6`;
  expect(await read(text)).toEqual({ accel_x: [[0, 1]], accel_y: [[0, 3]], gyro_x: [[0, 4]] });
  const { warnings } = await parseSensorLog(Buffer.from(text), "s.csv");
  expect(warnings.map(({ message }) => message)).toEqual([
    expect.stringMatching(/left out 'Acceleration X', 'Gyroscope X bias' and 'Linear Acc/),
    "s.csv: no unit is given for 'Acceleration Y', so m/s² is assumed",
    "s.csv: no unit is given for 'Gyroscope X', so °/s is assumed",
  ]);
});

test("an empty cell holds the value before it, and NaN is no answer", async () => {
  expect(await read("time,humidity\n0,40\n1,\n2,NaN")).toEqual({
    humidity: [
      [0, 40],
      [2, null],
    ],
  });
});

test.each([
  ["temperature,humidity\n1,2", /no header with a time column/],
  ["time,temprature\n0,1", /column 'temprature' names no sensor/],
  ["time,temperature,temp\n0,1,2", /two columns give the temperature/],
  ["time,temperature (lux)\n0,1", /'lux' is not a unit of temperature/],
  ["time,temperature\n", /no rows below the header/],
  ["time,temperature\n0,21,5", /s.csv:2: this row has more cells/],
  ["time;pressure\n0;1,013", /s.csv:2: '1,013' could have a decimal comma or a thousands comma/],
  ["time;temperature\n0;21,5\n1;21.5", /s.csv:3: '21.5' has another decimal mark/],
  ["time,temperature\n\n0,warm", /s.csv:3: 'warm' is not a number/],
  ["time,temperature\n45730.41667,1", /s.csv:2: .* could be seconds, or a spreadsheet's date/],
  ["time,temperature\n0,1\n,2", /s.csv:3: this row has no time/],
  ["time,temperature\n0,1\nTotal,2", /s.csv:3: 'Total' is not a time/],
  ["time,temperature\n2,1\n1,1", /s.csv:3: the time '1' is before/],
  [
    "time,temperature\n01/02/2025 10:00,1\n01/03/2025 10:00,1",
    /s.csv:3: .* day first or the month first/,
  ],
  ["time,temperature\n10:00,1\n10:30,1", /hours and minutes, or minutes and seconds/],
  ['time,temperature\n0,"1', /s.csv:2: Quote Not Closed/],
  ["time,humidity\n91234500000000,1\n91235500000000,2", /s.csv:2: .* is no Unix time/],
  ["time (s),humidity\n1712000000000000000,1\n1712000001000000000,2", /:3: .* never leave its/],
  ["time,humidity\n1.712E+18,1\n1.712E+18,2", /every row has the same time/],
  ["PK\x03\x04", /workbook/],
])("%j is refused with its cause", async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

test.each(["#N/A", "#DIV/0!", "#NAME?"])(
  "a time of %s is refused, not taken for a comment",
  async (cell) => {
    await expect(read(`time,temperature\n# note\n0,20\n${cell},21\n2,22\n`)).rejects.toThrow(
      /s.csv:4:/,
    );
  },
);
