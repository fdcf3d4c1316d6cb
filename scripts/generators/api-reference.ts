import { spell } from "../../capabilities/catalogue.ts";
import { FIRMWARES, type Generation } from "../../capabilities/firmware.ts";
import { ERRNO, type Errno } from "../../devices/errno.ts";
import {
  argumentNames,
  denialResult,
  type HostFunction,
  signatureOf,
} from "../../host-bindings/define.ts";
import { HOST_FUNCTIONS } from "../../host-bindings/table.ts";

const SINCE: Record<Generation, string> = {
  docs: "documents only",
  "1.5.8": "",
  "1.6.5": "since 1.6.5",
  console: "after 1.6.5",
};

const INTRODUCTION = `# API reference

All ${HOST_FUNCTIONS.length} imports. \`npm run generate\` writes this page from the table that the linker and the gate use.

Signatures are in WAMR's notation: \`i\` is an i32, \`I\` an i64, \`*\` a pointer, \`~\` the length of the pointer
before it, and \`$\` a NUL-terminated string. A bad pointer of those kinds traps. A call returns 0 unless
its entry says otherwise, and errors are Zephyr's numbers, negated. A denied call does nothing.

| Model | Meaning |
| --- | --- |
| exact | Behaves as the firmware's code does. |
| modelled | Does real work against a [simulated device](devices.md), or a real one. |
| inert | Gated and traced, but kept from every radio on purpose. |
`;

function cell(text: string): string {
  return text.replaceAll("|", "\\|");
}

function gateOf(host: HostFunction): string {
  if (host.needs.length === 0) return "none";
  const dialect = host.module === "akira" ? "documented" : "shipped";
  const names = [...new Set(host.needs.map((need) => `\`${spell(need, dialect)}\``))];
  const [only] = host.needs;
  const documented =
    host.needs.length === 1 && only?.startsWith("network.")
      ? ` (\`${spell(only, "documented")}\`)`
      : "";
  const { needsInstead } = host;
  const instead = needsInstead
    ? `, or \`${spell(needsInstead.capability, dialect)}\` by \`${needsInstead.param}\``
    : "";
  const older = FIRMWARES.filter(
    (firmware) =>
      firmware.generations.includes(host.since) && denialResult(host, firmware) !== host.denied,
  )
    .map((firmware) => ` (${firmware.name}: ${denialResult(host, firmware)})`)
    .join("");
  const denial = host.result === "void" ? "" : `<br>denied: ${host.denied}${older}`;
  return `${names.join(" or ")}${documented}${instead}${denial}`;
}

function rowOf(host: HostFunction): string {
  const errors = Object.entries(host.errors ?? {}).map(
    ([name, cause]) => `${name} (-${ERRNO[name as Errno]}): ${cause}`,
  );
  const cells = [
    `\`${host.name}(${argumentNames(host).join(", ")})\`<br>\`${signatureOf(host)}\``,
    gateOf(host),
    [host.doc, ...errors].join("<br>"),
    [host.fidelity, SINCE[host.since]].filter(Boolean).join("; "),
  ];
  return `| ${cells.map(cell).join(" | ")} |`;
}

function groupedBy(
  hosts: readonly HostFunction[],
  key: "module" | "family",
): [string, HostFunction[]][] {
  return [...new Set(hosts.map((host) => host[key]))].map((name) => [
    name,
    hosts.filter((host) => host[key] === name),
  ]);
}

export function apiReference(): string {
  const sections = groupedBy(HOST_FUNCTIONS, "module").flatMap(([module, ofModule]) => [
    `## Module \`${module}\`\n`,
    ...groupedBy(ofModule, "family").map(([family, hosts]) =>
      [
        `### ${module}: ${family}\n`,
        "| Function | Capability | Behaviour and errors | Model |",
        "| --- | --- | --- | --- |",
        ...hosts.map(rowOf),
        "",
      ].join("\n"),
    ),
  ]);
  return [INTRODUCTION, ...sections].join("\n");
}
