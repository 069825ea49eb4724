// RSA and DH at 2048 bits with nothing compiled in, beside the same work with it compiled in.
import { execFileSync } from "node:child_process";
import { constants, generateKeyPairSync, privateDecrypt } from "node:crypto";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { invert, pow } from "@noble/curves/abstract/modular.js";
import { evaluate } from "../../dist/index.js";
import { fromBigEndian, toBigEndian } from "../../src/math/bits.js";
import { mod } from "../../src/math/modular.js";
import { CHECKOUT } from "../commit.js";
import { loadGmp } from "../peers.js";
import { draw, load, prepared, type Race, race, raceAsync, random, type Section, type Unary } from "../race.js";
import { loadKey } from "./large.js";

const SRP_PRIME: bigint = evaluate("srp2048.p");

type Pair = readonly [bigint, bigint];

interface Product {
  f(bases: Pair, exponents: Pair): bigint;
  fWith(bases: Pair): (exponents: Pair) => bigint;
}

async function onKey(): Promise<Race[]> {
  const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  const { kty: _, ...jwk } = privateKey.export({ format: "jwk" });
  const key = Object.fromEntries(
    Object.entries(jwk).map(([name, text]) => [name, fromBigEndian(Buffer.from(String(text), "base64url"))]),
  );
  const { n, p, q, dp, dq, qi } = key;
  const { number, read, binding: gmp } = await loadGmp();
  const [out, ofN, ofP, ofQ, ofDp, ofDq] = [0n, n, p, q, dp, dq].map(number);
  const inputs = draw(() => random.bigintBelow(n));
  const { fWith } = await load<{ fWith(key: object): Unary["f"] }>({ job: "rsa", modulusBits: 2048, private: true });
  const { f: power } = await load<{ f(...inputs: bigint[]): bigint }>({ job: "pow", modulusBits: 2048 });
  const inverses = await load<{ fWith(m: bigint): Unary["f"] }>({ job: "invert", modulusBits: 2048 });
  const joined = (high: bigint, low: bigint): bigint => low + q * mod((high - low) * qi, p);
  const byGmp = (x: number, e: number, m: number): bigint => {
    gmp.mpz_powm(out, x, e, m);
    return read(out);
  };
  return [
    race("a private key at run time", inputs, fWith(key), {
      "compiled in": (await loadKey(privateKey)).f,
      "two calls of pow": (x) => joined(power(x, dp, p), power(x, dq, q)),
      gmp: prepared(number, (x) => joined(byGmp(x, ofDp, ofP), byGmp(x, ofDq, ofQ))),
      "node:crypto": (x) =>
        fromBigEndian(privateDecrypt({ key: privateKey, padding: constants.RSA_NO_PADDING }, toBigEndian(x, 256))),
    }),
    race("the inverse modulo n", inputs, inverses.fWith(n), {
      noble: (x) => invert(x, n),
      gmp: prepared(
        number,
        (x) => gmp.mpz_invert(out, x, ofN),
        () => read(out),
      ),
    }),
  ];
}

async function products(variableTime: boolean): Promise<Race[]> {
  const modulus = evaluate("ffdhe2048.p");
  const options = { modulus, bits: 256, variableTime };
  const { f, fWith } = await load<Product>({ job: "multi-pow", ...options });
  const { f: power } = await load<{ f(x: bigint, e: bigint): bigint }>({ job: "pow", ...options });
  const pairBelow = (limit: bigint): Pair => [random.bigintBelow(limit), random.bigintBelow(limit)];
  const [bases, inputs] = [pairBelow(modulus), draw(() => pairBelow(1n << 256n))];
  const { number, read, binding: gmp } = await loadGmp();
  const [out, other, m, g, y] = [0n, 0n, modulus, ...bases].map(number);
  const peers = {
    "two calls of pow": ([a, b]: Pair) => (power(bases[0], a) * power(bases[1], b)) % modulus,
    gmp: prepared(
      (exponents: Pair) => exponents.map(number),
      ([a, b]) => [gmp.mpz_powm(out, g, a, m), gmp.mpz_powm(other, y, b, m)],
      () => (read(out) * read(other)) % modulus,
    ),
  };
  const kind = `two ${variableTime ? "public" : "secret"} exponents of 256 bits`;
  return [
    race(`multi-pow, ${kind}`, inputs, (exponents) => f(bases, exponents), peers),
    race(`its fWith, ${kind}`, inputs, fWith(bases), peers),
  ];
}

/** Runs the page's commands and saves its files, in a folder that can import the applications. */
function saveRecipes(folder: string): void {
  const page = readFileSync(join(CHECKOUT, "docs/libraries.md"), "utf8").split("## circomlibjs")[0];
  for (const [, name, text] of page.matchAll(/^```js (\S+)\n(.*?)^```/gms)) writeFileSync(join(folder, name), text);
  for (const [, words] of page.matchAll(/^npx powsmith (.*)/gm))
    execFileSync(process.execPath, [join(CHECKOUT, "dist/cli/bin.js"), ...words.split(" ")], { cwd: folder });
}

async function recipes(): Promise<Race[]> {
  const folder = mkdtempSync(join(CHECKOUT, ".ci/apps/recipes-"));
  try {
    saveRecipes(folder);
    const { recipeTasks } = await import(pathToFileURL(join(CHECKOUT, ".ci/apps/recipe-tasks.mjs")).href);
    const races: Race[] = [];
    const tasks = await recipeTasks(folder, (x: bigint, e: bigint) => pow(mod(x, SRP_PRIME), e, SRP_PRIME));
    for (const [name, ours, before] of tasks) races.push(await raceAsync(name, ours, { before }));
    return races;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export async function keys(): Promise<Section[]> {
  const races = [...(await onKey()), ...(await products(true)), ...(await products(false))];
  return [
    { title: "At 2048 bits, with nothing compiled in", races },
    { title: "Recipes for RSA and SRP", races: await recipes() },
  ];
}
