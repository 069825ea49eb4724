// Real processes that write one lock file at the same time.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { inCheckout, install, scratch } from "../support/cli";

const configOf = (name, job) =>
  JSON.stringify({ outputs: { [name]: { f: { job: "pow", method: "binary", ...job } } } });
const exponentsIn = (folder) =>
  JSON.parse(folder.read("powsmith.lock.json")).chains.map(({ exponent }) => Number(exponent));

/** Makes a process run `code` just before it replaces the lock file, which is where a race would do harm. */
const beforeWriting = (code) => [
  "--import",
  `data:text/javascript,import fs from "node:fs"; import { syncBuiltinESMExports } from "node:module";
   const rename = fs.renameSync;
   fs.renameSync = (from, to) => { if (to.endsWith("lock.json")) { ${code} } rename(from, to); };
   syncBuiltinESMExports();`,
];
const pause = (milliseconds) => `Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ${milliseconds});`;
const generate = (config) => [inCheckout("dist/cli/bin.js"), "generate", "--config", config];

test("no run loses another's chains, the plugin's included", async () => {
  const folder = scratch({
    "a.config.json": configOf("a.h", { exponent: 11, template: "c" }),
    "b.config.json": configOf("b.h", { exponent: 13, template: "c" }),
    "c.config.json": configOf("c.h", { exponent: 17, template: "c" }),
    "d.config.json": configOf("d.ts", { exponent: 19 }),
    "bundle.js": `import { build } from "esbuild"; import powsmith from "powsmith/plugin";
      const stdin = { contents: 'import "virtual:powsmith/d.ts";' };
      await build({ stdin, bundle: true, write: false, plugins: [powsmith.esbuild({ config: "d.config.json" })] });`,
  });
  install(folder, "esbuild");
  const runs = [...["a", "b", "c"].map((name) => generate(`${name}.config.json`)), ["bundle.js"]];
  await Promise.all(
    runs.map((words) =>
      promisify(execFile)(process.execPath, [...beforeWriting(pause(1500)), ...words], { cwd: folder.root }),
    ),
  );
  expect(exponentsIn(folder).sort()).toEqual([11, 13, 17, 19]);
});

test("a run that was killed in its turn blocks no later one", async () => {
  const folder = scratch({ "a.config.json": configOf("a.h", { exponent: 11, template: "c" }) });
  const words = generate("a.config.json");
  const killed = spawn(process.execPath, [...beforeWriting('process.kill(process.pid, "SIGKILL");'), ...words], {
    cwd: folder.root,
  });
  expect(await once(killed, "exit")).toEqual([null, "SIGKILL"]);
  expect(readdirSync(folder.root)).toContain("powsmith.lock.json.lock");
  await promisify(execFile)(process.execPath, words, { cwd: folder.root });
  expect(exponentsIn(folder)).toEqual([11]);
  expect(readdirSync(folder.root)).not.toContain("powsmith.lock.json.lock");
});
