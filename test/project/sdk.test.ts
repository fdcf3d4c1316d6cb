import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { LATEST } from "../../capabilities/firmware.ts";
import { buildProject } from "../../index.ts";
import { link } from "../../runtime/load/link.ts";
import { functionsOf } from "../../scripts/generators/sdk/declarations.ts";
import { decodeModule } from "../../wasm/decode.ts";
import { compileWat } from "../../wasm/wat/compile.ts";
import { ROOT } from "../support/cli.ts";
import { launched } from "../support/guest.ts";
import { hasClang, mainOf, projectOf } from "./projects.ts";

const sdk = (...path) => join(ROOT, "sdk", ...path);

function linkedNames(wasm) {
  const links = decodeModule(wasm).imports.map((each) => link(each, LATEST));
  return links.flatMap(({ name, binding }) => (binding ? name : [])).sort();
}

const namesIn = (module) => functionsOf(module).map(({ name }) => name);

test.skipIf(!hasClang).each(["c", "cpp"])(
  "every header compiles strictly as %s, and each function links with its right type",
  async (extension) => {
    const libc = readdirSync(sdk("libc")).filter((name) => /^(?!errno).*\.h$/.test(name));
    const libcNames = libc.flatMap((header) =>
      [...readFileSync(sdk("libc", header), "utf8").matchAll(/^\w.*?\w \*?(\w+)\(.*\);$/gm)].map(
        ([, name]) => name,
      ),
    );
    const symbols = [
      ...namesIn("env"),
      ...namesIn("akira").map((name) => `akira_${name}`),
      ...libcNames,
    ];
    const source = `${["akira.h", "akira_documented.h", ...libc].map((name) => `#include <${name}>\n`).join("")}
      void (*volatile all[])(void) = {${symbols.map((name) => `(void (*)(void))${name}`).join(",")}};
      int main(void) { return all[0] == 0; }\n`;
    const flags = "-Wall -Wextra -Wpedantic -I$(AKIRA)/sdk/libc -Wno-cast-function-type -Werror";
    const { app } = await buildProject(
      projectOf({ build: { C_FLAGS: flags } }, { [`main.${extension}`]: source }),
    );
    expect(libcNames.length).toBeGreaterThan(40);
    expect(linkedNames(app.wasm)).toEqual(
      [...namesIn("env"), ...namesIn("akira"), ...libcNames].sort(),
    );
  },
);

test.each([
  ["env", "akira.wat"],
  ["akira", "akira_documented.wat"],
])("the WAT imports of module %s assemble and link", async (module, file) => {
  const { wasm } = await compileWat(readFileSync(sdk("wat", file)), file);
  expect(linkedNames(wasm)).toEqual(namesIn(module).sort());
});

test.skipIf(!hasClang)("the header's constants mean to the host what their names say", async () => {
  const body = `delay(1000);
    gpio_configure(20, GPIO_OUTPUT | GPIO_OUTPUT_INIT_HIGH);
    int file = storage_open("none", STORAGE_O_READ);
    printf("%d %d %d %d\\n", sensor_read(SENSOR_CHAN_HUMIDITY), sensor_read(SENSOR_CHAN_VOLTAGE),
      input_get_buttons() == (AKIRA_BTN_OK | AKIRA_BTN_Y), file == -ENOENT);
    delay(1000000);`;
  const capabilities = ["sensor.read", "input.read", "gpio.read", "gpio.write", "storage.read"];
  const device = await launched(projectOf({ capabilities }, { "main.c": mainOf(body) }));
  for (const button of ["HOME", "Y"]) await device.send("buttons", { button, pressed: true });
  await device.advance("10ms");
  expect([device.logs, await device.pin(20)]).toEqual([["45000 3900 1 1"], 1]);
});
