/** The WIT package that components import. */
import {
  resultOf,
  WIT_ENTRY,
  WIT_FUNCTIONS,
  WIT_PACKAGE,
  WIT_VERSION,
  WIT_WORLD,
  type WitFunction,
} from "../../../host-bindings/wit/package.ts";
import type { Reply } from "../../../host-bindings/wit/replies.ts";
import { describe, NOTICE } from "./declarations.ts";

const KEYWORDS = /^(list|flags|type|string|stream|record|result|option|from|use|with|as|map)$/;

const INTRODUCTION = `/// AkiraOS's host functions. Each behaves as the function named above it, whose reference is
/// docs/api.md. A negative \`s32\`, returned or as an error, is a negated errno.`;

export function witPackage(): string {
  const names = [...new Set(WIT_FUNCTIONS.map((each) => each.interface))];
  const interfaces = names.map((name) => {
    const functions = WIT_FUNCTIONS.filter((each) => each.interface === name);
    return block(`interface ${name}`, functions.flatMap(declare).join("\n\n"));
  });
  const entry = `/// The app. It ends when this returns.\nexport ${WIT_ENTRY}: func() -> s32;`;
  const imports = names.map((name) => `import ${name};`).join("\n");
  const parts = [
    `// ${NOTICE}`,
    `${INTRODUCTION}\npackage ${WIT_PACKAGE}@${WIT_VERSION};`,
    ...interfaces,
    block(`world ${WIT_WORLD}`, `${imports}\n\n${entry}`),
  ];
  return `${parts.join("\n\n")}\n`;
}

function declare(wit: WitFunction): string[] {
  const { host, name, params, reply } = wit;
  const [doc = "", ...rest] = describe({ ...host, doc: `\`${host.name}\`: ${host.doc}` });
  const comment = [doc, ...rest, ...(reply ? [noteOn(reply)] : [])].map((line) => `/// ${line}\n`);
  const list = params.map(([param, type]) => `${escaped(param)}: ${type}`).join(", ");
  const result = resultOf(wit, (record) => record.name);
  const func = `${comment.join("")}${escaped(name)}: func(${list})${result ? ` -> ${result}` : ""};`;
  if (reply?.kind !== "record") return [func];
  const fields = Object.entries(reply.fields).map(([field, type]) => `${field}: ${type},`);
  return [block(`record ${reply.name}`, fields.join("\n")), func];
}

function noteOn({ kind }: Reply): string {
  return {
    bytes: "Here it returns the bytes themselves, up to max-len.",
    text: "Here it returns the text itself, up to max-len bytes and without the NUL.",
    record: "Here it returns what it would write as a record.",
  }[kind];
}

function escaped(name: string): string {
  return name.replace(KEYWORDS, "%$1");
}

function block(head: string, body: string): string {
  return `${head} {\n${body.replace(/^(?=.)/gm, "  ")}\n}`;
}
