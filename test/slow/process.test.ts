// The built command and library, as processes and threads of their own.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { findChain } from "../../dist/index.js";
import { install, scratch } from "../support/cli";
import { run } from "../support/modules";
import { power } from "../support/oracles";

const BIN = fileURLToPath(new URL("../../dist/cli/bin.js", import.meta.url));
const P = 2n ** 255n - 19n;

test("the main job, and the command in its header reproduces it", async () => {
  const folder = scratch();
  const result = await folder.cli(
    "pow",
    "2^255 - 21",
    "--modulus",
    "2^{255} − 19",
    "--name",
    "invert",
    "-o",
    "src/invert.ts",
  );
  expect([result.status, result.stdout]).toEqual([0, ""]);
  const code = folder.read("src/invert.ts");
  expect(run(code).invert(9n)).toBe(power(9n, P - 2n, P));
  const again = scratch();
  execFileSync("bash", ["-c", code.split("\n")[1].replace("// powsmith", `node '${BIN}'`)], {
    cwd: again.root,
    stdio: "pipe",
  });
  expect(again.read("src/invert.ts")).toBe(code);
});

test("Ctrl-C stops a search and writes nothing", async () => {
  const folder = scratch();
  const child = spawn(process.execPath, [BIN, "pow", "3^160", "--effort", "max", "-o", "a.ts"], { cwd: folder.root });
  setTimeout(() => child.kill("SIGINT"), 2500);
  expect([(await once(child, "exit"))[0], readdirSync(folder.root)]).toEqual([130, []]);
});

test("threads change no chain", async () => {
  const [alone, ...threaded] = await Promise.all([0, 1, 3].map((workers) => findChain(3n ** 600n, { workers })));
  expect(threaded).toEqual([alone, alone]);
});

test("runs that make the same folder at once all succeed", async () => {
  const folder = scratch();
  const runs = [0, 1, 2, 3, 4, 5].map((i) =>
    spawn(process.execPath, [BIN, "chain", "7", "-o", `${"deep/".repeat(300)}${i}.acc`], { cwd: folder.root }),
  );
  expect(await Promise.all(runs.map(async (child) => (await once(child, "exit"))[0]))).toEqual(Array(6).fill(0));
});

test("a host keeps its signals, through the library and the plugin", () => {
  const config = (exponent) =>
    `export default { outputs: { "a.ts": { f: { job: "pow", exponent: ${exponent}, modulus: 1009, backend: "wasm" } } } };`;
  const folder = scratch({
    "a.config.ts": config(5),
    "b.config.ts": config(7),
    "tsconfig.json": "{}",
    "host.js": `import { build } from "esbuild";
      const timer = setTimeout(() => {}, 60_000);
      process.once("SIGTERM", () => setImmediate(() => { console.log("cleaned up"); clearTimeout(timer); }));
      const state = () => [process.emit, process.reallyExit, process.chdir, ...process.eventNames().flatMap((name) => process.listeners(name))];
      const before = state();
      await (await import("powsmith")).generateProject({ config: "a.config.ts" });
      const plugin = (await import("powsmith/plugin")).default.esbuild({ config: "b.config.ts" });
      await build({ stdin: { contents: 'import "virtual:powsmith/a.ts";' }, bundle: true, write: false, plugins: [plugin] });
      console.log(state().filter((own) => !before.includes(own)).length, "added");
      process.kill(process.pid, "SIGTERM");`,
  });
  install(folder, "esbuild");
  expect(execFileSync(process.execPath, ["host.js"], { cwd: folder.root, encoding: "utf8" })).toBe(
    "0 added\ncleaned up\n",
  );
  expect(JSON.parse(folder.read("powsmith.lock.json")).chains).toHaveLength(2);
});
