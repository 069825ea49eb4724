// Each folder of test/released/ is a project that was made with a release. Nothing in it may be changed.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { generateProject } from "../../dist/index.js";
import { inCheckout, install, scratch } from "../support/cli";

test.each([
  ["first", 16],
  ["second", 12],
  ["third", 12],
  ["fourth", 3],
])("a project of the %s release builds from its lock, and its program compiles and passes", async (release, least) => {
  const folder = scratch();
  cpSync(inCheckout(`test/released/${release}`), folder.root, { recursive: true });
  install(folder, "@noble", "@types", "esbuild");
  const shell = (command, ...words) => execFileSync(command, words, { cwd: folder.root, encoding: "utf8" });
  const pinned = () =>
    JSON.parse(folder.read("powsmith.lock.json")).chains.map(({ exponent, steps }) => [exponent, steps]);
  const before = pinned();

  if (existsSync(folder.path("make-keys.sh"))) shell("bash", "make-keys.sh");
  for (const config of readdirSync(folder.root).filter((name) => name.endsWith(".config.json")))
    await generateProject({ config: folder.path(config) });
  const released = new Set(before.map(([exponent]) => exponent));
  const kept = pinned().filter(([exponent]) => released.has(exponent));
  expect(kept.length).toBeGreaterThanOrEqual(least);
  expect(before).toEqual(expect.arrayContaining(kept));
  if (existsSync(folder.path("own.txt"))) expect(folder.read("out/own.txt")).toBe(folder.read("own.txt"));
  shell(inCheckout("node_modules/.bin/tsc"));
  expect(shell(process.execPath, "program.js")).toBe("the released program passes\n");
});
