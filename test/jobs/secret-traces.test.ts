// The promises of docs/security.md, on each path of support/secret-paths.ts. The slow tests take the wide kernels.
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { JOBS } from "../../src/jobs/index.js";
import { inCheckout } from "../support/cli";
import { POINT_CLASSES } from "../support/curves";
import { withTemplates } from "../support/faults";
import { bothWays, lowered } from "../support/modules";
import { ofBits, sample } from "../support/oracles";
import { IS_SLOW } from "../support/projects";
import { SECRET_PATHS } from "../support/secret-paths";
import { watch } from "../support/traces";

const SECRETS = [1n, 2n, 16n, 2n ** 250n, 2n ** 252n - 1n, 2n ** 252n / 3n, ...sample(ofBits(251), 2)];
/** These may be refused, or give the identity, so only their memory is compared. */
const EXTREMES = [0n, 2n ** 256n - 1n];

const SUBJECTS = Object.entries(SECRET_PATHS).flatMap(([job, subjects]) =>
  subjects.map(([options, ...paths], place) => ({ job, options, paths, place })),
);
const templatesReached = new Set();
const patchEntries = {};

async function watchJob(job) {
  const text = await withTemplates(
    (path, own) => templatesReached.add(path) && own,
    () => lowered({ ...job, wide: IS_SLOW, fallback: false }),
  );
  return watch(text);
}

/** How many different things the secrets give for a promise, once a first call has built the tables. */
function distinct({ exports, observe }, call, promise) {
  observe(() => call(exports, 99n), true);
  const secrets = promise === "memory" ? [...SECRETS.slice(3), ...EXTREMES] : SECRETS;
  return new Set(secrets.map((k) => observe(() => call(exports, k))[promise])).size;
}

test.each(SUBJECTS)("$job, subject $place, keeps its promises", async ({ job, options, paths }) => {
  const watched = await watchJob({ job, ...options });
  const reached = new Set();
  const exports = new Proxy(watched.exports, { get: (all, name) => reached.add(name) && all[name] });
  for (const [place, { promises, call, mayRefuse }] of paths.entries()) {
    const { isRefused, trace } = watched.observe(() => call(exports, 99n), true);
    expect([isRefused && !mayRefuse, trace], `path ${place}: ${call}`).toEqual([false, expect.stringMatching(/[a-z]/)]);
    for (const promise of promises)
      expect(distinct({ ...watched, exports }, call, promise), `${promise} of path ${place}: ${call}`).toBe(1);
  }
  const unreached = Object.keys(watched.exports).filter((name) => !reached.has(name) && name !== "default");
  if (job !== "patch-noble") expect(unreached, "each export has a path").toEqual([]);
  else for (const name of Object.keys(watched.exports)) patchEntries[name] ||= reached.has(name);
});

test("no job is left out, no entry of the patch that may meet a secret, and no template that wipes", () => {
  const publicOnly = Object.keys(patchEntries).filter((name) => !patchEntries[name]);
  expect(publicOnly.sort()).toEqual(["fastPippenger", "fastPublicInverse"]);
  expect(Object.keys(SECRET_PATHS).sort()).toEqual([...JOBS.map(({ name }) => name), "patch-noble"].sort());
  const wiping = readdirSync(inCheckout("templates"), { recursive: true })
    .filter(
      (file) => file.endsWith(".hbs") && readFileSync(inCheckout(`templates/${file}`), "utf8").includes("#wiping"),
    )
    .map((file) => file.slice(0, -".hbs".length));
  expect(wiping.filter((path) => !templatesReached.has(path))).toEqual([]);
});

describe.skipIf(IS_SLOW)("on plain kernels", () => {
  test.each([
    ["pow", 0],
    ["pow", 5],
    ["mul", 0],
    ["mul", 6],
  ])("variable time shows in all three: %s, subject %i", async (job, place) => {
    const [options, { call }] = SECRET_PATHS[job][place];
    const watched = await watchJob({ job, ...options, variableTime: true });
    for (const promise of ["trace", "memory", "conversions"])
      expect(distinct(watched, call, promise)).toBeGreaterThan(4);
  });

  test.each(["secp256k1", "ed25519", "bn254-g2"])("a multiple by a secret has Z = 1 on %s", async (curve) => {
    const { BASE, Fp } = POINT_CLASSES[curve];
    const jobs = { f: { job: "mul", curve, effort: null }, g: { job: "mul", curve, scalar: 77, embedSecret: true } };
    for (const { f, g } of await bothWays(jobs)) {
      for (const product of [f(BASE.double(), 77n), g(BASE.double())]) {
        expect([product.X, product.Z]).toEqual([BASE.multiply(154n).x, Fp.ONE]);
        expect(product.add(BASE).equals(BASE.multiply(155n))).toBe(true);
      }
      expect(f(BASE, 0n).is0()).toBe(true);
    }
  });
});
