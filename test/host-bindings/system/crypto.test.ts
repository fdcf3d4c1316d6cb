import { createCipheriv, createHash, createPublicKey, verify } from "node:crypto";
import { expect, test } from "vitest";
import { guest, launched } from "../../support/guest.ts";
import { FAILS, hex, recorded, sized } from "../../support/parts.ts";
import { puppet } from "../../support/puppet.ts";

const OUT = 8192;

async function output(app, length, ...call) {
  expect(await app.call(...call, OUT)).toBe(0);
  return (await app.read(OUT, length)).toString("hex");
}

/** NIST SP 800-38A, F.2.5 and F.5.5: the first two blocks. */
const KEY = hex("603deb1015ca71be2b73aef0857d77811f352c073b6108d72d9810a30914dff4");
const PLAIN = "6bc1bee22e409f96e93d7e117393172aae2d8a571e03ac9c9eb76fac45af8e51";

test("SHA-256 and HMAC give the digests of FIPS 180-2 and RFC 4231", async () => {
  const app = await puppet(["crypto"]);
  expect(await output(app, 32, "crypto_sha256", ...sized("abc"))).toBe(
    "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad",
  );
  const message = sized("what do ya want for nothing?");
  expect(await output(app, 32, "crypto_hmac_sha256", ...sized("Jefe"), ...message)).toBe(
    "5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843",
  );
});

test("AES-256 gives the blocks of SP 800-38A", async () => {
  const app = await puppet(["crypto"]);
  const iv = hex("000102030405060708090a0b0c0d0e0f");
  const cipher = "f58c4c04d6e5f1ba779eabfb5f7bfbd69cfc4e967edb808d679f777bc6702c7d";
  expect(await output(app, 32, "crypto_aes256_encrypt", KEY, iv, hex(PLAIN), 32)).toBe(cipher);
  expect(await output(app, 32, "crypto_aes256_decrypt", KEY, iv, hex(cipher), 32)).toBe(PLAIN);
  const counter = hex("f0f1f2f3f4f5f6f7f8f9fafbfcfdfeff");
  expect(await output(app, 31, "crypto_aes256_ctr", KEY, counter, hex(PLAIN), 31)).toBe(
    "601ec313775789a5b7a7f504bbf3d228f443e3ca4d62b59aca84e990cacaf5",
  );
});

test("the CTR counter wraps without carrying into the nonce", async () => {
  const app = await puppet(["crypto"]);
  const blocks = hex(`${"11".repeat(12)}ffffffff ${"11".repeat(12)}00000000`);
  const stream = createCipheriv("aes-256-ecb", KEY, null).update(blocks).toString("hex");
  expect(await output(app, 32, "crypto_aes256_ctr", KEY, blocks, Buffer.alloc(32), 32)).toBe(
    stream,
  );
});

test("signatures are those of RFC 8032 (test 2) and RFC 6979 (A.2.5)", async () => {
  const app = await puppet(["crypto"]);
  const seed = hex("4ccd089b28ff96da9db6c346ec114e0f5b8a319f35aba624da8cf6ed4fb8a6fb");
  expect(await output(app, 64, "crypto_ed25519_sign", seed, hex("72"), 1)).toBe(
    "92a009a9f0d4cab8720e820b5f642540a2b27b5416503f8fb3762223ebdb69da" +
      "085ac1e43e15996e458f3613d0f11d8c387b2eaeb4302aeeb00d291612bb0c00",
  );
  const key = hex("c9afa9d845ba75166b5c215767b1d6934e50c3db36e89b127b8a622b120f6721");
  expect(await output(app, 64, "crypto_p256_sign", key, ...sized("sample"))).toBe(
    "efd48b2aacb6a8fd1140dd9cd45e81d69d2c877b56aaf991c34d0ea84eaf3716" +
      "f7cb1c942d657c41d436c7a1b6e29f65f3e900dbb9aff4064dc4ab2f843acda8",
  );
});

test("OpenSSL verifies what generated keys sign, the secure element's included", async () => {
  const app = await puppet(["crypto"]);
  const [secret, message] = [4096, Buffer.from("signed")];
  const publicKey = (prefix, key) =>
    createPublicKey({ key: hex(prefix + key), format: "der", type: "spki" });
  const p256 = (point) => ({
    key: publicKey("3059301306072a8648ce3d020106082a8648ce3d030107034200", point),
    dsaEncoding: "ieee-p1363",
  });
  const signature = async (...call) => hex(await output(app, 64, ...call));

  const edwards = await output(app, 32, "crypto_ed25519_keygen", secret);
  const first = await signature("crypto_ed25519_sign", secret, ...sized(message));
  expect(verify(null, message, publicKey("302a300506032b6570032100", edwards), first)).toBe(true);

  const point = await output(app, 65, "crypto_p256_keygen", secret);
  const second = await signature("crypto_p256_sign", secret, ...sized(message));
  expect(verify("sha256", message, p256(point), second)).toBe(true);

  const digest = createHash("sha256").update(message).digest();
  expect(await app.call("crypto_p256_sign_se050", 9, digest, OUT)).toBe(FAILS.ENOENT);
  const held = await output(app, 65, "crypto_p256_keygen_se050", 9);
  const third = await signature("crypto_p256_sign_se050", 9, digest);
  expect(verify("sha256", message, p256(held), third)).toBe(true);
});

test("lengths and keys are refused as the firmware refuses them", async () => {
  const app = await puppet(["crypto"]);
  for (const [error, ...call] of [
    ["EMSGSIZE", "crypto_sha256", 1024, 65_537, OUT],
    ["EINVAL", "crypto_hmac_sha256", 1024, 65, 1024, 1, OUT],
    ["EINVAL", "crypto_aes256_encrypt", KEY, KEY, 1024, 15, OUT],
    ["EMSGSIZE", "crypto_aes256_decrypt", KEY, KEY, 1024, 65_552, OUT],
    ["EINVAL", "crypto_random", OUT, 0],
    ["EINVAL", "crypto_ed25519_sign", KEY, 1024, 0, OUT],
    ["EIO", "crypto_p256_sign", Buffer.alloc(32), 1024, 1, OUT],
  ]) {
    expect(await app.call(...call), call[0]).toBe(FAILS[error]);
  }
});

test("output that would run one byte past memory traps", async () => {
  const call = (room) => `(drop (call $crypto_aes256_ctr (i32.const 0) (i32.const 0) (i32.const 0)
    (i32.const 16) (i32.sub (i32.mul (memory.size) (i32.const 65536)) (i32.const ${room}))))`;
  const app = guest(`(memory 1) (func (export "main") ${call(16)} ${call(15)})`, {
    capabilities: ["crypto"],
  });
  const device = await launched(app, { trace: true });
  const calls = recorded(device, "call");
  await device.run();
  expect(calls.map(({ result }) => result)).toEqual([0]);
  expect((await device.report()).trap.cause).toMatch(/^out of bounds/);
});

test("random bytes come from the seed in virtual time only", async () => {
  const body = `(func (export "main")
    (drop (call $crypto_random (i32.const 16) (i32.const 16)))
    (drop (call $uart_write (call $uart_open (i32.const 0) (i32.const 9600)) (i32.const 16) (i32.const 16))))`;
  async function drawn(options) {
    const device = await launched(guest(body, { capabilities: ["crypto", "uart"] }), options);
    await device.run();
    return (await device.inspect("uart"))[0].written.hex;
  }
  expect(await drawn({ seed: 1 })).toBe(await drawn({ seed: 1 }));
  expect(await drawn({ seed: 1 })).not.toBe(await drawn({ seed: 2 }));
  expect(await drawn({ seed: 1, time: "real" })).not.toBe(await drawn({ seed: 1, time: "real" }));
});
