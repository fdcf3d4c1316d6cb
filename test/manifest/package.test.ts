import { execFileSync } from "node:child_process";
import { generateKeyPairSync } from "node:crypto";
import { readdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { readPackage, writePackage } from "../../manifest/package.ts";
import { parseAppSync } from "../../manifest/parse-app.ts";
import { packApp } from "../../node/apps/pack.ts";
import { readApp } from "../../node/apps/read-app.ts";
import { publicKeyHex, readPrivateKey, readPublicKey } from "../../node/apps/signature.ts";
import { verifyPackage } from "../../node/apps/verify.ts";
import { akira, scratch } from "../support/cli.ts";
import { program } from "../support/needs.ts";
import { BARE, beside, bytesOf, DOCUMENTED, SHIPPED, USES_ENV, withSection } from "./samples.ts";

const [tar, openssl] = [program("tar"), program("openssl")];
const { privateKey, publicKey } = generateKeyPairSync("ed25519");
const FILES = { "app.wasm": USES_ENV, "app.json": bytesOf(SHIPPED) };
const packageOf = (entries) => writePackage(new Map(Object.entries(entries)));
const SOUND = packageOf({ "manifest.json": bytesOf(SHIPPED), "app.wasm": BARE });

test.skipIf(!tar || !openssl)(
  "a signed package is reproducible, and tar and openssl agree with it",
  async () => {
    const cwd = scratch({ ...FILES, "m.tflite": "weights" });
    const run = (file, line) => execFileSync(file, line.split(" "), { cwd, encoding: "utf8" });
    const read = (name) => readFileSync(join(cwd, name));
    run(openssl, "genpkey -algorithm ed25519 -out key.pem");
    run(openssl, "pkey -in key.pem -pubout -out pub.pem");
    const pack = ["pack", "app.wasm", "--key", "key.pem", "--model", "m.tflite"];
    const packed = await akira(pack, { cwd });
    expect(packed).toMatchObject({ code: 0, stderr: "" });
    utimesSync(join(cwd, "app.wasm"), 1, 1);
    await akira([...pack, "-o", "again.akpkg"], { cwd, env: { TZ: "Asia/Tokyo" } });
    expect(read("again.akpkg")).toEqual(read("app.akpkg"));

    expect(run(tar, "tzf app.akpkg")).toBe("manifest.json\napp.wasm\nmodel.tflite\nsig.ed25519\n");
    run(tar, "xzf app.akpkg");
    writeFileSync(
      join(cwd, "all"),
      Buffer.concat(["manifest.json", "app.wasm", "model.tflite"].map(read)),
    );
    run(openssl, "dgst -sha256 -binary -out digest all");
    expect(
      run(openssl, "pkeyutl -verify -pubin -inkey pub.pem -rawin -in digest -sigfile sig.ed25519"),
    ).toContain("Success");
    const verified = await akira(["verify", "app.akpkg", "--key", "pub.pem"], { cwd });
    expect(verified).toMatchObject({ code: 0, stdout: expect.stringContaining("good signature") });
    expect(packed.stdout).toContain(/signer \w{32}/.exec(verified.stdout)[0]);
  },
);

test.skipIf(!tar)("a package that tar made is read, in any folder and under any name", async () => {
  const long = `${"deep/".repeat(30)}x`;
  const cwd = scratch({
    [`in/${long}/manifest.json`]: bytesOf(SHIPPED),
    "in/app.wasm": BARE,
    "in/README": "",
  });
  execFileSync(tar, ["czf", "app.bin", "in"], { cwd });
  expect(await readApp(join(cwd, "app.bin"))).toMatchObject({
    manifest: SHIPPED,
    source: "sidecar",
    wasm: BARE,
  });
});

test("verify exits 1 for another key or no signature, and says when it checked none", async () => {
  const cwd = scratch({
    "s.akpkg": packApp(beside(SHIPPED), { key: privateKey }).bytes,
    "u.akpkg": SOUND,
  });
  const other = publicKeyHex(generateKeyPairSync("ed25519").publicKey);
  const verify = (...args) => akira(["verify", ...args], { cwd });
  expect(await verify("s.akpkg", "--key", other)).toMatchObject({ code: 1, stdout: "" });
  expect(await verify("u.akpkg", "--key", other)).toMatchObject({ code: 1, stdout: "" });
  expect((await verify("s.akpkg")).stdout).toContain("NOT checked");
});

test.each(["manifest.json", "app.wasm", "model.tflite", "sig.ed25519"])(
  "a change to %s breaks the signature",
  (name) => {
    const { bytes } = packApp(beside(SHIPPED), { key: privateKey, model: bytesOf("weights") });
    expect(verifyPackage(bytes, "a", { key: publicKey }).signature).toBe("good");
    const entries = new Map(readPackage(bytes, "a"));
    entries.set(name, entries.get(name).subarray(1));
    expect(verifyPackage(writePackage(entries), "a", { key: publicKey }).signature).toBe("bad");
  },
);

test("entry names never reach the disk, and the last of a name wins", async () => {
  const bytes = packageOf({
    "manifest.json": bytesOf("{]"),
    "../manifest.json": bytesOf(SHIPPED),
    "../app.wasm": BARE,
  });
  const cwd = scratch({ "in/a.akpkg": bytes });
  expect((await readApp(join(cwd, "in/a.akpkg"))).manifest).toMatchObject(SHIPPED);
  expect(readdirSync(cwd, { recursive: true })).toHaveLength(2);
});

test("an env module is packed with names that a device knows", () => {
  const { bytes } = packApp(beside(DOCUMENTED, USES_ENV));
  expect(parseAppSync(bytes, "a.akpkg")).toMatchObject({
    manifest: SHIPPED,
    wasm: USES_ENV,
    warnings: [],
  });
});

test("a given manifest replaces the section that would outrank it", async () => {
  const cwd = scratch({
    "a.wasm": withSection("shipped", { capabilities: ["*"] }),
    "m.json": bytesOf(SHIPPED),
  });
  const app = await readApp(join(cwd, "a.wasm"), { manifest: join(cwd, "m.json") });
  expect(parseAppSync(packApp(app).bytes, "a.akpkg").manifest).toMatchObject(SHIPPED);
});

test.each([
  ["unpacks to more than a device's limit of 4 MiB", gzipSync(Buffer.alloc(5 << 20))],
  ["it is compressed twice", gzipSync(SOUND)],
  ["unexpected end of file", SOUND.subarray(0, 60)],
  ["tar archive is unreadable", gzipSync("not a tar archive ".repeat(99))],
  ["tar archive is unreadable", gzipSync(gunzipSync(SOUND).subarray(0, 1540))],
  ["holds no manifest.json", packageOf({ "app.wasm": BARE })],
  ["holds no app.wasm", packageOf({ "manifest.json": bytesOf({}) })],
  ["is an AOT file", packageOf({ "manifest.json": bytesOf({}), "app.aot": bytesOf("\0aot") })],
])("a bad package is refused: %s", (message, bytes) => {
  expect(() => parseAppSync(bytes, "a.akpkg")).toThrow(message);
});

test("keys are read as people save them, and the wrong kind is named", () => {
  const pem = (key, more) =>
    key.export({ format: "pem", type: key.type === "public" ? "spki" : "pkcs8", ...more });
  const cwd = scratch({
    windows: `\ufeff${pem(privateKey).replaceAll("\n", "\r\n")}`,
    hex: `${publicKeyHex(publicKey).toUpperCase()}\n`,
    public: pem(publicKey),
    locked: pem(privateKey, { cipher: "aes-256-cbc", passphrase: "test" }),
    curve: pem(generateKeyPairSync("ec", { namedCurve: "P-256" }).privateKey),
  });
  expect(readPrivateKey(join(cwd, "windows")).equals(privateKey)).toBe(true);
  expect(readPublicKey(join(cwd, "hex")).equals(publicKey)).toBe(true);
  expect(() => readPrivateKey(join(cwd, "public"))).toThrow("is a public key");
  expect(() => readPrivateKey(join(cwd, "locked"))).toThrow("passphrase");
  expect(() => readPrivateKey(join(cwd, "curve"))).toThrow("not Ed25519");
});
