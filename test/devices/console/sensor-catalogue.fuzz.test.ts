import fc from "fast-check";
import { expect, test } from "vitest";
import {
  parseSensorValue,
  SENSOR_NAMES,
  SENSORS,
  sensorNamed,
} from "../../../devices/sensor-catalogue.ts";
import { AkiraError } from "../../../support/errors.ts";
import { fuzz } from "../../support/fuzz.ts";

test.each([
  ["temperature", "212F", 100],
  ["temperature", " 32 °f ", 0],
  ["temperature", "−4degC", -4],
  ["temperature", "20℃", 20],
  ["temperature", "300K", 26.85],
  ["pressure", "101.3 kPa", 1013],
  ["pressure", "1e5Pa", 1000],
  ["humidity", "45%", 45],
  ["accel_z", "1g", 9.80665],
  ["accel_x", "2 m/s^2", 2],
  ["gyro_x", "3.14159265rad/s", 180],
  ["gyro_x", "90 deg/s", 90],
  ["mag_x", "0.5 gauss", 50],
  ["mag_x", "22uT", 22],
  ["current", "120mA", 0.12],
])("%s written as '%s' is %d", (name, text, value) => {
  expect(parseSensorValue(name, text)).toBeCloseTo(value, 4);
});

test.each(["", "warm", "21,5", "1e999", "20 hPa", Number.NaN])("'%s' is no temperature", (text) => {
  expect(() => parseSensorValue("temperature", text)).toThrow(AkiraError);
});

test("a sensor's name takes any case, and a misspelt one gets the nearest", () => {
  expect(sensorNamed("Accel-X")).toBe("accel_x");
  expect(() => sensorNamed("temp")).toThrow(
    expect.objectContaining({ remedy: "Did you mean 'temperature'?" }),
  );
});

test("any number reads back, with or without the sensor's own unit", () => {
  const numbers = fc.double({ noNaN: true, noDefaultInfinity: true });
  const property = fc.property(fc.constantFrom(...SENSOR_NAMES), numbers, (name, value) => {
    expect(parseSensorValue(name, `${value}`) + 0).toBe(value + 0);
    expect(parseSensorValue(name, `${value}${SENSORS[name].unit}`) + 0).toBe(value + 0);
  });
  fc.assert(property, fuzz());
});

test("any text gives a finite number or a refusal", () => {
  const texts = fc.string({ unit: fc.constantFrom(..."019.-+e °FKg,") });
  const property = fc.property(texts, (text) => {
    let outcome;
    try {
      outcome = Number.isFinite(parseSensorValue("temperature", text));
    } catch (error) {
      outcome = error instanceof AkiraError;
    }
    expect(outcome).toBe(true);
  });
  fc.assert(property, fuzz());
});
