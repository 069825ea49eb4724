// test/released/ is a project that was made with the first release, commit 981491f. Nothing in it may be changed.
import { execFileSync } from "node:child_process";
import { cpSync } from "node:fs";
import { expect, test } from "vitest";
import { generateProject } from "../../dist/index.js";
import { inCheckout, install, scratch } from "../support/cli";

test("a project of the first release builds from its lock, and its program compiles and passes", async () => {
  const folder = scratch();
  cpSync(inCheckout("test/released"), folder.root, { recursive: true });
  install(folder, "@noble", "@types");
  const shell = (command, ...words) => execFileSync(command, words, { cwd: folder.root, encoding: "utf8" });
  const pinned = () =>
    JSON.parse(folder.read("powsmith.lock.json")).chains.map(({ exponent, steps }) => [exponent, steps]);
  const before = pinned();

  shell("bash", "make-keys.sh");
  await generateProject({ config: folder.path("powsmith.config.json") });
  const released = new Set(before.map(([exponent]) => exponent));
  const kept = pinned().filter(([exponent]) => released.has(exponent));
  expect(kept.length).toBeGreaterThan(15);
  expect(before).toEqual(expect.arrayContaining(kept));
  expect(folder.read("out/own.txt")).toBe(folder.read("own.txt"));
  shell(inCheckout("node_modules/.bin/tsc"));
  expect(shell(process.execPath, "program.js")).toBe("the released program passes\n");
});
