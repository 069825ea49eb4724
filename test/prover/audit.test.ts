import { createHash, generateKeyPairSync } from "node:crypto";
import { readFileSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { audit } from "../../src/index.js";
import { scratch } from "../support/cli";
import { pem } from "../support/keys";

const POWER = ["pow", "77", "--modulus", "ed25519.p"];

test("it proves modules of each format, inline or beside, and does not run them", async () => {
  const folder = scratch();
  await folder.cli(...POWER, "-o", "a.cjs");
  await folder.cli(...POWER, "--wide", "--wasm", "import-module", "-o", "sub/b.ts");
  await folder.cli("pow", "77", "--modulus-bits", "400", "-o", "c.mjs");
  await folder.cli(...POWER, "--backend", "bigint", "-o", "d.ts");
  // As a formatter and a checkout on Windows would leave it.
  const reflowed = folder
    .read("a.cjs")
    .replace(/ fromBase64\("(.*?)"/, "\n fromBase64(\n'$1'")
    .replaceAll("\n", "\r\n");
  folder.write("a.cjs", `\uFEFF${reflowed}throw new Error("it was run");`);

  const { status, stdout } = await folder.cli("audit", "a.cjs", "sub/b.ts", "c.mjs", "d.ts");
  expect([status, stdout.match(/: proven$/gm).length]).toEqual([0, 8]);
  expect(stdout).toMatch(/modulus +ed25519\.p\n.*\n +range .*\n +arithmetic /);
  expect(stdout).toMatch(/any odd number of up to 400 bits(\n.*){3}\n +only tested +the values that `mul`/);
  expect(stdout).toContain("d.ts: no kernel");
  expect(stdout).toContain(
    createHash("sha256")
      .update(readFileSync(folder.path("sub/b.field.wasm")))
      .digest("hex"),
  );
  const json = JSON.parse((await folder.cli("audit", "a.cjs", "--json")).stdout);
  expect(json).toEqual((await audit(folder.path("a.cjs"))).map((found) => ({ ...found, file: "a.cjs" })));
});

test("a changed kernel gives 1, and a file that cannot be read gives 2", async () => {
  const folder = scratch({ "other.js": "export const a = 1;" });
  await folder.cli(...POWER, "--wasm", "import", "-o", "f.ts");
  const [code, bytes] = [folder.read("f.ts"), readFileSync(folder.path("f.field.wasm"))];
  // 2^261 is 1216 modulo p.
  bytes[bytes.lastIndexOf(Uint8Array.of(0x42, 0xc0, 0x09)) + 1]++;
  folder.write("f.field.wasm", bytes);
  expect(await folder.cli("audit", "f.ts")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/NOT PROVEN.*failed +arithmetic of sqr/s),
  });
  folder.write("f.field.wasm", bytes.subarray(0, 200));
  expect((await folder.cli("audit", "f.ts")).status).toBe(1);

  folder.write("old.ts", code.replace(/\/\* For powsmith audit.*?\*\/ /, ""));
  folder.write("damaged.ts", code.replace('"width":29', '"width":"29"'));
  folder.write("extra.ts", `${code}const hidden = "AGFzbQEAAAA=";`);
  const causes = {
    "old.ts": /no contract.*generate it again/,
    "extra.ts": /no contract/,
    "damaged.ts": /damaged/,
    "other.js": /no module of powsmith/,
    "f.field.wasm": /give the/,
    "none.ts": /cannot read/,
  };
  for (const [file, cause] of Object.entries(causes))
    expect(await folder.cli("audit", file), file).toMatchObject({ status: 2, stderr: expect.stringMatching(cause) });
  rmSync(folder.path("f.field.wasm"));
  expect((await folder.cli("audit", "f.ts")).stderr).toMatch(/f\.ts: cannot read \.\/f\.field\.wasm/);
});

test("the audit of a private key's module shows no prime", async () => {
  const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 512 });
  const folder = scratch({ "key.pem": pem(privateKey) });
  await folder.cli("rsa", "key.pem", "--embed-secret", "-o", "key.ts");
  const { status, stdout } = await folder.cli("audit", "key.ts", "--json");
  expect([status, stdout.match(/256 bits, which may be secret/g).length]).toEqual([0, 2]);
  expect(stdout.replace(/"sha256.*/g, "")).not.toMatch(/[\da-f]{12}/);
});
