// The promises of docs/security.md that need no trace of a kernel. test/jobs/secret-traces.test.ts has those that do.
import { readdirSync, statSync } from "node:fs";
import { invert } from "@noble/curves/abstract/modular.js";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { generateProject } from "../../src/index.js";
import { scratch } from "../support/cli";
import { anyPoints, POINT_CLASSES } from "../support/curves";
import { der, fileOf } from "../support/keys";
import { lowered, run } from "../support/modules";
import { fromBytes, power, toBytes } from "../support/oracles";

const base64url = (x) => Buffer.from(toBytes(x, Math.ceil(x.toString(16).length / 2))).toString("base64url");
const [P, Q, E] = [2n ** 127n - 1n, 2n ** 130n - 5n, 65_537n];
const [N, D] = [P * Q, invert(E, (P - 1n) * (Q - 1n))];
const RSA_SECRETS = { d: D, p: P, q: Q, dp: D % (P - 1n), dq: D % (Q - 1n), qi: invert(Q, P) };
const jwkOf = (numbers, more = {}) =>
  JSON.stringify({
    kty: "RSA",
    ...Object.fromEntries(Object.entries({ n: N, e: E, ...numbers }).map(([key, x]) => [key, base64url(x)])),
    ...more,
  });
const keyJob = (job, key) => ({ job, keyFile: fileOf(key), embedSecret: true, method: "window" });

describe("private RSA", () => {
  function withCrypto(crypto) {
    vi.stubGlobal("crypto", crypto);
    onTestFinished(() => vi.unstubAllGlobals());
  }

  test("each prime's power gets the base blinded by that call's random value", async () => {
    const text = await lowered(keyJob("rsa", jwkOf(RSA_SECRETS)));
    const { f, seen } = run(
      `${text.replace(/sum \+= (\w+)\((\w+)\)/g, "seen.push($2); $&")}\nexport const seen: bigint[] = [];`,
    );
    const draws = [];
    withCrypto({
      getRandomValues(bytes) {
        bytes.set(toBytes(power(3n, 1000n + BigInt(draws.length), 256n ** BigInt(bytes.length)), bytes.length));
        draws.push(fromBytes(bytes));
        return bytes;
      },
    });
    expect([f(5n), f(5n), f(5n)]).toEqual(Array(3).fill(power(5n, D, N)));
    expect(draws).toHaveLength(3);
    expect(seen).toEqual(draws.flatMap((r) => Array(2).fill((power(5n, E - 1n, N) * power(r, E, N)) % N)));
  });

  test("it throws without random values, even after a call that had them", async () => {
    const { f, fBytes } = run(await lowered(keyJob("rsa", jwkOf(RSA_SECRETS))));
    f(5n);
    for (const crypto of [undefined, {}, { getRandomValues: (bytes) => bytes }]) {
      withCrypto(crypto);
      for (const call of [() => f(5n), () => fBytes(toBytes(5n, 33))]) expect(call).toThrow(/getRandomValues/);
    }
  });
});

describe("a peer's value", () => {
  const DH_KEY_AGREEMENT = Buffer.from("06092a864886f70d010301", "hex");
  const orNothing = (action) => {
    try {
      return action();
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
    }
  };

  test.each([
    ["a safe prime whose generator is a square", [1019n, 4n], 509n],
    ["a safe prime whose generator is none", [1019n, 2n], 1018n],
    ["X9.42", [917_519n, 16_384n, 65_537n], 65_537n],
  ])("is taken exactly when it is in the group: %s", async (_, group, order) => {
    const [p] = group;
    const length = Math.ceil(p.toString(2).length / 8);
    const { fBytes } = run(await lowered({ job: "dh", group: fileOf(der(group)) }));
    const values = Array.from({ length: 512 }, (_, i) => [BigInt(i), p + 1n - BigInt(i)]).flat();
    const expected = values.map((y) =>
      y > 1n && y < p - 1n && power(y, order, p) === 1n ? power(y, 7n, p) : undefined,
    );
    expect(values.map((y) => orNothing(() => fromBytes(fBytes(Uint8Array.of(7), toBytes(y, length)))))).toEqual(
      expected,
    );
  });

  test("cannot be validated with neither a safe prime nor an order, so such a group is refused", async () => {
    const key = der([0n, [DH_KEY_AGREEMENT, [2n ** 607n - 1n, 3n]], der(7n, 4)]);
    await expect(lowered(keyJob("dh", key))).rejects.toThrow(/cannot be validated/);
    await expect(lowered({ job: "dh", group: fileOf(der([1031n, 2n])) })).rejects.toThrow(/not a safe prime/);
  });

  test("must have the order n on a curve with a cofactor", async () => {
    const Point = POINT_CLASSES["bls12-381-g1"];
    const { fBytes } = run(await lowered({ job: "dh", curve: "bls12-381-g1" }));
    const shared = ({ x, y }) => fBytes(Uint8Array.of(7), Uint8Array.of(4, ...toBytes(x, 48), ...toBytes(y, 48)));
    expect(fromBytes(shared(Point.BASE))).toBe(Point.BASE.multiply(7n).x);
    const [outside] = anyPoints(Point);
    for (const point of [outside, { x: 0n, y: 2n }]) expect(() => shared(point)).toThrow(/subgroup/);
  });
});

test.each(["p256", "ed25519"])("a class on %s gives Z = 1, and multiplies no point off the curve", async (curve) => {
  const [{ f: Point }, { BASE }] = [run(await lowered({ job: "point", curve })), POINT_CLASSES[curve]];
  const { X, Y, Z } = Point.BASE.double().multiply(77n);
  expect({ x: X, y: Y, Z }).toEqual({ ...BASE.multiply(154n).toAffine(), Z: 1n });
  const off = Point.fromAffine({ x: BASE.x, y: BASE.y + 1n });
  for (const method of ["multiply", "multiplyUnsafe", "assertValidity"])
    expect(() => off[method](2n)).toThrow(RangeError);
});

describe("a compiled secret", () => {
  const SECRET = 3n ** 70n;
  const shownIn = (text, numbers) =>
    numbers
      .flatMap((x) => [x.toString(), x.toString(16), base64url(x)])
      .filter((form) => text.includes(form.slice(2, 12)));

  test("reaches no progress, lock or cache, and each file that holds it has mode 0600", async () => {
    const secret = { embedSecret: true, effort: "fast" };
    const outputs = {
      "public.cjs": { f: { job: "pow", exponent: 77, modulus: 103, effort: "fast" } },
      "secret.mjs": {
        f: { job: "pow", exponent: String(SECRET), modulus: 103, ...secret },
        g: { job: "rsa", keyFile: "key", ...secret },
      },
      "secret.h": { f: { job: "pow", exponent: String(SECRET), template: "c", ...secret } },
    };
    const folder = scratch({
      "powsmith.config.json": JSON.stringify({ outputs }),
      key: jwkOf(RSA_SECRETS),
      "secret.mjs": "",
      "node_modules/other": "",
    });
    const [exponents, warnings] = [new Set(), []];
    await generateProject({
      config: folder.path("powsmith.config.json"),
      workers: 0,
      onProgress: ({ best }) => exponents.add(best.exponent),
      onWarning: (text) => warnings.push(text),
    });
    expect([...exponents].filter((exponent) => exponent !== 77n)).toEqual([]);
    const lock = readdirSync(folder.root).find((name) => name.includes("lock"));
    expect(JSON.parse(folder.read(lock)).chains.map(({ exponent }) => BigInt(exponent))).toEqual([77n]);
    expect(readdirSync(folder.path("node_modules/.cache/powsmith"))).toHaveLength(1);
    const files = ["secret.mjs", "secret.d.mts", "secret.h"];
    expect(files.map((name) => statSync(folder.path(name)).mode & 0o777)).toEqual(files.map(() => 0o600));
    const headers = files.map((name) => folder.read(name).split("\n\n")[0]);
    for (const header of headers) expect(header).toContain("SECRET");
    const elsewhere = [...headers, ...warnings, folder.read("secret.d.mts")].join("\n");
    expect(shownIn(elsewhere, [SECRET, ...Object.values(RSA_SECRETS)])).toEqual([]);
  });

  test.each([
    ["pow", `0 - ${SECRET}`],
    ["pow", `${SECRET} / 2`],
    ["pow", `${SECRET} ^ ${SECRET}`],
    ["pow", `(${SECRET}`],
    ["pow", `${SECRET} + p`],
    ["pow", "@damaged"],
    ["pow", "@secret", "--chain", "chain"],
    ["pow", "3", "--chain", "secret"],
    ["pow", "--modulus", "p256.p", "--base", `${SECRET}z`],
    ["mul", `${SECRET}z`, "--curve", "p256"],
    ["mul", "--curve", "p256", "--base", `${SECRET},${SECRET}`],
    ["rsa", "inconsistent"],
    ["rsa", "secret"],
    ["dh", "inconsistent"],
  ])("reaches no error: %s %s", async (...words) => {
    const folder = scratch({
      secret: String(SECRET),
      damaged: `${SECRET} ${SECRET}z`,
      chain: "1 2 3",
      inconsistent: jwkOf({ ...RSA_SECRETS, d: SECRET }),
    });
    const { status, stdout, stderr } = await folder.cli(...words, "--embed-secret");
    expect([status, shownIn(stdout + stderr, [SECRET, P, Q])], stderr).toEqual([2, []]);
  });
});

describe("untrusted text", () => {
  const CODE = "globalThis.wasRun = true";
  const wasRun = () => {
    const { wasRun } = globalThis;
    delete globalThis.wasRun;
    return wasRun ?? false;
  };

  test("is never run", async () => {
    const program = `${CODE};\nexport const p = 101n;`;
    const folder = scratch({ "code.mjs": program, "code.json": `(${CODE}, {})`, code: `(${CODE}, 101)` });
    for (const words of [
      ["chain", `(${CODE}, 101)`],
      ...["code.mjs", "code.json", "code"].flatMap((file) => [
        ["chain", `@${file}`, "--method", "binary"],
        ["pow", "101", "--chain", file],
        ["mul", "3", "--curve", file],
        ["rsa", file],
      ]),
      ["generate", "--config", "code.json"],
    ]) {
      await folder.cli(...words);
      expect(wasRun(), words.join(" ")).toBe(false);
    }
  });

  test("becomes no code, as a key's name or in the header", async () => {
    const name = ["*/", "\n", "\r", "\u2028", "\u2029"].map((end) => `${end}${CODE};/*`).join("");
    const { stdout } = await scratch({ key: jwkOf({}, { kid: name }) }).cli("rsa", "key", "--kid", name);
    expect([run(stdout).rsa(5n), wasRun()]).toEqual([power(5n, E, N), false]);
    expect(stdout.split("wasRun").length).toBeGreaterThan(6);
  });
});

test("a secret that is typed after @ is not repeated", async () => {
  const { status, stderr } = await scratch().cli("pow", "@2503155504993241601315571986085849", "--embed-secret");
  expect([status, /2503/.test(stderr)]).toEqual([2, false]);
});
