// patch-noble on real copies of noble, under Node's hooks.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { installUsers, NODE_22, PROBE, runNode } from "../support/apps";
import { scratch } from "../support/cli";

/** The second test takes 2.0.1. */
const VERSIONS = ["1.2.0", "1.9.7", "2.5.1"];
const ALL = ["--curves", "secp256k1,ed25519,p256"];

/** Prints what each copy does, by `import` and by `require`. */
const appFor = (versions) => `
  import { createRequire } from "node:module";
  import { countKernelCalls, probe } from "./probe.mjs";
  const [counter, globals, results] = [countKernelCalls(), Object.keys(globalThis).join(), {}];
  for (const version of ${JSON.stringify(versions)}) {
    const copies = [await import("uses-" + version), createRequire(import.meta.url)("uses-" + version)];
    results[version] = copies.slice(0, version < "2" ? 2 : 1).map((noble) => probe(noble, counter));
  }
  console.log(JSON.stringify({ results, isClean: globals === Object.keys(globalThis).join() }));`;

function projectWith(versions, layout) {
  const folder = scratch({ "probe.mjs": PROBE, "app.mjs": appFor(versions) });
  const run = async (...flags) => {
    const { stdout, stderr } = await runNode(folder.root, NODE_22, ...flags, "app.mjs");
    return { ...JSON.parse(stdout), stderr };
  };
  return { ...folder, copies: installUsers(folder, versions, layout), run };
}

const PUBLIC = {
  unsafe: true,
  decoding: true,
  multiply: false,
  inverse: false,
  signing: false,
  exchange: false,
  x25519: false,
};
const reachedBy = ({ results }) =>
  Object.values(results).flatMap((formats) => formats.flatMap(({ reached }) => reached));
const isPatched = (run) => reachedBy(run).map(({ unsafe }) => unsafe);

test("each version does the same patched as unpatched, and secrets move only when asked", async () => {
  const project = projectWith(VERSIONS);
  const plain = project.run();
  const { status, stderr } = await project.cli("patch-noble", ...ALL, "-o", "public.mjs");
  expect([status, stderr.match(/curves (\S+) in .*: patched for secp256k1, ed25519, p256/g).length]).toEqual([0, 3]);
  const onlyPublic = project.run("--import", "./public.mjs");
  await project.cli("patch-noble", ...ALL, "--secrets", "-o", "secrets.mjs");
  const runs = await Promise.all([plain, onlyPublic, project.run("--import", "./secrets.mjs")]);

  const outcomesOf = ({ results }) =>
    Object.values(results).flatMap((formats) => formats.map(({ outcomes }) => outcomes));
  for (const run of runs) {
    expect(outcomesOf(run)).toEqual(outcomesOf(runs[0]));
    expect([run.stderr, run.isClean]).toEqual(["", true]);
  }
  expect(outcomesOf(runs[0])[0].filter((outcome) => outcome.includes("true")).length).toBeGreaterThan(20);
  expect(reachedBy(runs[1])).toEqual(Array(15).fill(PUBLIC));
  for (const reached of reachedBy(runs[2]))
    expect(reached).toMatchObject({ multiply: true, inverse: true, signing: true });
  expect(readFileSync(`${project.copies[0]}/abstract/weierstrass.js`, "utf8")).not.toContain("powsmith");
});

test("pnpm's layout, imported and wide kernels, hosts that lack something, and a copy that changes", async () => {
  const project = projectWith(["2.0.1"], "pnpm");
  const command = ["patch-noble", ...ALL, "--secrets", "--wide", "--wasm", "import", "-o", "fast.mjs"];
  expect((await project.cli(...command, "--check")).status).toBe(1);
  await project.cli(...command);
  expect((await project.cli(...command, "--check")).status).toBe(0);
  expect(readdirSync(project.root).filter((name) => name.endsWith(".wasm")).length).toBe(6);
  const hook = ["--import", "./fast.mjs"];
  const [patched, bare] = await Promise.all([
    project.run(...hook),
    project.run("--import", "data:text/javascript,delete globalThis.WebAssembly", ...hook),
  ]);
  expect([isPatched(patched), isPatched(bare)]).toEqual([Array(3).fill(true), Array(3).fill(false)]);
  expect(bare.results["2.0.1"][0].outcomes).toEqual(patched.results["2.0.1"][0].outcomes);

  expect(bare.stderr).toMatch(/runs unpatched, as a kernel cannot start/);

  // This file is not one that is patched.
  writeFileSync(`${project.copies[0]}/abstract/curve.js`, "\n// Changed.", { flag: "a" });
  const changed = await project.run(...hook);
  expect([isPatched(changed), changed.stderr.match(/is not patched: it has changed/g).length]).toEqual([
    Array(3).fill(false),
    1,
  ]);
  expect((await project.cli(...command, "--check")).stderr).toContain("stale: fast.mjs");
});
