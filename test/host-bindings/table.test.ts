import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { spell } from "../../capabilities/catalogue.ts";
import { argumentNames, signatureOf } from "../../host-bindings/define.ts";
import { findHostFunction, HOST_FUNCTIONS } from "../../host-bindings/table.ts";
import { puppet } from "../support/puppet.ts";

/** The ABI as AkiraOS's documents and firmware give it. It is not generated from our table. */
const specification = new URL("../cases/abi.json", import.meta.url);

test("the table has exactly the rows of the ABI", () => {
  const rows = JSON.parse(readFileSync(specification, "utf8"));
  const ours = rows.map(({ module, name }) => {
    const host = findHostFunction(module, name);
    if (!host) return { module, name };
    const [need] = host.needs;
    const needs = need ? spell(need, module === "akira" ? "documented" : "shipped") : null;
    const denied = need && host.result !== "void" ? host.denied : null;
    const deniedOn158 =
      denied === null || host.since !== "1.5.8" ? null : (host.deniedIn?.["1.5.8"] ?? denied);
    return {
      module,
      name,
      signature: signatureOf(host),
      needs,
      denied,
      deniedOn158,
      since: host.since,
    };
  });
  const theirs = rows.map(({ module, name, signature, needs, denied, since, differs }) => {
    const deniedOn158 =
      denied === null || since !== "1.5.8" ? null : (differs?.["1.5.8"]?.denied ?? denied);
    return {
      module,
      name,
      signature,
      needs: ["log", "time"].includes(needs) ? null : needs,
      denied,
      deniedOn158,
      since,
    };
  });
  expect(ours).toEqual(theirs);
  expect(HOST_FUNCTIONS).toHaveLength(rows.length);
});

test.each(["latest", "1.5.8"])(
  "on %s, every gated import is denied without its capability",
  async (firmware) => {
    const app = await puppet([], { firmware });
    const linked = HOST_FUNCTIONS.filter(({ since }) => firmware === "latest" || since === "1.5.8");
    const gated = linked.filter(({ needs }) => needs.length > 0);
    const heard = [];
    app.device.on("denied", ({ name }) => heard.push(name));
    for (const host of gated) {
      // 64 is a good pointer, to zeroes, and a good length.
      const result = await app.call(
        `${host.module}.${host.name}`,
        ...argumentNames(host).map(() => 64),
      );
      const code = firmware === "1.5.8" ? (host.deniedIn?.["1.5.8"] ?? host.denied) : host.denied;
      expect([host.name, result]).toEqual([host.name, host.result === "void" ? 0 : code]);
    }
    expect(heard).toEqual(gated.map(({ name }) => name));
    expect(HOST_FUNCTIONS).toHaveLength(323);
  },
);
