import { x448 } from "@noble/curves/ed448.js";
import { x25519 } from "@noble/curves/ed25519.js";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { evaluate } from "../../src/index.js";
import { affineTimes } from "../support/curves";
import { bothWays, checked, numbered } from "../support/modules";
import { fromBytes, power, residue, sample, toBytes } from "../support/oracles";

const bytes = (hex) => Uint8Array.from(Buffer.from(hex, "hex"));

// The vectors are the first of RFC 7748, section 5.2.
describe.each([
  {
    curve: "x25519",
    noble: x25519,
    A: 486_662n,
    clamp: (k) => (k & (2n ** 255n - 8n)) | (2n ** 254n),
    scalar: "a546e36bf0527c9d3b16154b82465edd62144c0ac1fc5a18506a2244ba449ac4",
    u: "e6db6867583030db3594c1a424b15f7c726624ec26b3353b10a903a6d0ab1c4c",
    output: "c3da55379de9c6908e94ea4df28d084f32eccf03491c71f754b4075577a28552",
    lowOrder: [0xb8495f16056286fdb1329ceb8d09da6ac49ff1fae35616aeb8413b7c7aebe0n],
  },
  {
    curve: "x448",
    noble: x448,
    A: 156_326n,
    clamp: (k) => (k & ~3n) | (2n ** 447n),
    scalar:
      "3d262fddf9ec8e88495266fea19a34d28882acef045104d0d1aae121700a779c984c24f8cdd78fbff44943eba368f54b29259a4f1c600ad3",
    u: "06fce640fa3487bfda5f6cf2d5263f8aad88334cbd07437f020f08f9814dc031ddbdc38c19c6da2583fa5429db94ada18aa7a7fb4ef8a086",
    output:
      "ce3e4ff95a60dc6697da1db1d85e6afbdf79b50a2412d7546d5f239fe14fbaadeb445fc66a01b0779d98223961111e21766282f73dd96b6f",
    lowOrder: [],
  },
])("$curve", ({ curve, noble, A, clamp, scalar, u, output, lowOrder }) => {
  const [p, n, h] = ["p", "n", "h"].map((member) => evaluate(`${curve}.${member}`));
  const length = u.length / 2;
  const encode = (value) => toBytes(value, length).reverse();

  test("agrees with RFC 7748 and noble, and refuses low orders", async () => {
    const jobs = { f: { job: "mul", curve, scalar: clamp(fromBytes(bytes(scalar).reverse())) } };
    await checked(jobs);
    for (const { f } of await bothWays(jobs)) {
      expect(f(bytes(u))).toEqual(bytes(output));
      const inputs = [
        ...sample(fc.uint8Array({ minLength: length, maxLength: length }), 6),
        new Uint8Array(length).fill(255),
        encode(p + 9n),
      ];
      for (const input of inputs) expect(f(input)).toEqual(noble.scalarMult(bytes(scalar), input));
      for (const low of [0n, 1n, p - 1n, p, p + 1n, ...lowOrder]) expect(() => f(encode(low))).toThrow(/all zero/);
      expect(() => f(new Uint8Array(length - 1))).toThrow(RangeError);
      expect(() => f([...bytes(u)])).toThrow(TypeError);
    }
  });

  test("unclamped scalars and the cofactor jobs, on the curve, its twist and low orders", async () => {
    const scalars = [0n, 1n, -1n, 3n, n, n + 1n, (n << 500n) + 5n];
    const jobs = {
      ...numbered(scalars.map((k) => ({ job: "mul", curve, scalar: k }))),
      clear: { job: "clear-cofactor", curve },
      check: { job: "subgroup-check", curve },
    };
    const modules = await bothWays(jobs);
    const kinds = new Set();
    for (const x of [1n, p - 1n, 2n, 3n, 4n, 5n, 6n, 9n, ...lowOrder]) {
      const B = residue(x ** 3n + A * x * x + x, p);
      const products = [...scalars, h].map((k) => affineTimes({ p, a: 1n, A, B }, { x, y: 1n }, k));
      kinds.add(products[4] === null ? "subgroup" : power(B, p >> 1n, p) === 1n ? "curve" : "twist");
      for (const module of modules) {
        for (const [index, product] of products.entries()) {
          const call = () => (module[`f${index}`] ?? module.clear)(encode(x));
          if (product?.x) expect(call()).toEqual(encode(product.x));
          else expect(call).toThrow(/all zero/);
        }
        expect([module.check(encode(x)), module.check(encode(0n))]).toEqual([products[4] === null, false]);
      }
    }
    expect(kinds.size).toBe(3);
  });
});
