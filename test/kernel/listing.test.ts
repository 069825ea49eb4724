// What an auditor reads: a kernel's text, and the names of constants.
import { readdirSync, statSync } from "node:fs";
import { expect, test } from "vitest";
import loadWabt from "wabt";
import { curveJobs } from "../support/all-jobs";
import { scratch } from "../support/cli";
import { draft } from "../support/modules";

const wabt = await loadWabt();

test.each([
  [{ job: "dh", curve: "secp256k1" }, /limb 8 is in \[.*beta = 0x/s],
  [{ job: "pow", modulus: "modp2048.p", effort: null }, /every digit of its operands is in \[/],
  [{ job: "invert", modulus: "p256.n", effort: null }, /600 division steps. Bernstein, Harrison/],
  [{ job: "pairing", curve: "bn254" }, /gamma1.c0 = 0x\w+: The Frobenius/],
])("the text of %o assembles to the module's kernel, and explains each function", async (job, bounds) => {
  const { code, assets } = await draft({ f: { ...job, wat: true } });
  const texts = assets.map(({ bytes }) => String(bytes));
  const assembled = texts.map((text) => Buffer.from(wabt.parseWat("", text).toBinary({}).buffer).toString("base64"));
  expect(assembled).toEqual(code.match(/AGFzbQ[^"]+/g));
  expect(texts[0].replace(/\n *;;/g, "")).toMatch(bounds);
  expect(texts[0]).toMatch(/0 to \d+ +\* the buffer/);
  expect(texts[0].match(/^(?! *;;).*\n *\((?:func|data).*|\(func [^$].*/gm)).toBeNull();
});

test("the text goes beside the module, and is as secret", async () => {
  const folder = scratch();
  const words = ["pow", "77", "--modulus", "103", "--wat", "--embed-secret"];
  expect((await folder.cli(...words)).stderr).toMatch(/give --out/);
  expect((await folder.cli(...words, "-o", "f.cjs")).status).toBe(0);
  expect(readdirSync(folder.root)).toEqual(["f.cjs", "f.cjs.field.wat", "f.d.cts"]);
  expect([statSync(folder.path("f.cjs.field.wat")).mode & 0o777, folder.read("f.cjs.field.wat")]).toEqual([
    0o600,
    expect.stringContaining("SECRET"),
  ]);
});

test.each(["bls12-381-g1", "bls12-381-g2", "ed25519", "x25519"])(
  "each derived constant on %s has a name",
  async (curve) => {
    const { code } = await draft(curveJobs(curve));
    expect(code.match(/const constant\w* =.*/g)).toBeNull();
    expect(code.match(/^(?! *\/\/).*\n *const (?:beta|psi[XY]|gamma\d|lattice|reciprocals)\w* =.*/gm)).toBeNull();
  },
);
