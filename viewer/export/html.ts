import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { brotliDecompressSync } from "node:zlib";
import { packagePath } from "../../node/package.ts";
import { CONTENTS_ID, type Contents } from "./contents.ts";

function asset(name: string): Buffer {
  return readFileSync(packagePath("dist/page", name));
}

/** Both scripts have been through `inlineScript`. */
export function pageHtml(contents: Contents, providerScript?: string): string {
  const player = brotliDecompressSync(asset("player.js.br")).toString();
  const scripts = providerScript === undefined ? [player] : [providerScript, player];
  const style = asset("page.css").toString().replaceAll("\r", "");
  const policy = [
    "default-src 'none'",
    `script-src ${scripts.map(hashSource).join(" ")} 'wasm-unsafe-eval'`,
    `style-src ${hashSource(style)}`,
    "img-src data:",
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ];
  const names = contents.apps.map(({ manifest }) => manifest.name).join(", ");
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${names ? `${asText(names)} · akira` : "akira"}</title>
<link rel="icon" href="data:image/svg+xml;base64,${asset("icon.svg").toString("base64")}">
<style>${style}</style>
</head>
<body>
<noscript>This page plays an app, and needs JavaScript.</noscript>
<script type="application/json" id="${CONTENTS_ID}">${asScriptData(contents)}</script>
${scripts.map((script) => `<script>${script}</script>`).join("\n")}
</body>
</html>
`;
}

function hashSource(text: string): string {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}

function asText(text: string): string {
  return text.replace(/[^\w .,-]/gu, (character) => `&#${character.codePointAt(0)};`);
}

/** Returns JSON with no `<` in it, so that no text from an app can end the element. */
function asScriptData(value: unknown): string {
  return JSON.stringify(value).replaceAll("<", "\\u003c");
}
