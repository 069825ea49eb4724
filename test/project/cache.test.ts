import { readdirSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { Compiler } from "../../src/compiler/compiler.js";
import { generateProject } from "../../src/index.js";
import { scratch } from "../support/cli";

const CACHE = "node_modules/.cache/powsmith";

function project(job) {
  const config = JSON.stringify({ outputs: { "f.mjs": { f: job } } });
  const folder = scratch({ "powsmith.config.json": config, [`${CACHE}/other`]: "" });
  const derive = vi.spyOn(Compiler.prototype, "derive");
  onTestFinished(() => derive.mockRestore());
  return {
    ...folder,
    entries: () => readdirSync(folder.path(CACHE)).filter((name) => name !== "other"),
    async generate() {
      derive.mockClear();
      const { stale } = await generateProject({ config: folder.path("powsmith.config.json") });
      return { changed: stale.length > 0, compiled: derive.mock.calls.length > 0 };
    },
  };
}

test("an unchanged output is not compiled again, and a damaged cache changes no result", async () => {
  const folder = project({ job: "invert", modulus: 103 });
  expect(await folder.generate()).toEqual({ changed: true, compiled: true });
  expect(await folder.generate()).toEqual({ changed: false, compiled: false });
  const entry = `${CACHE}/${folder.entries()[0]}`;
  for (const damage of [(text) => text.replace("103n", "107n"), (text) => text.slice(0, 500), () => ""]) {
    folder.write(entry, damage(folder.read(entry)));
    expect(await folder.generate()).toEqual({ changed: false, compiled: true });
  }
  folder.write("powsmith.config.json", folder.read("powsmith.config.json").replace("103", "107"));
  expect(await folder.generate()).toEqual({ changed: true, compiled: true });
  expect([folder.read("f.mjs").includes("107n"), folder.entries().length]).toEqual([true, 1]);
});

test("a secret is never cached", async () => {
  const folder = project({ job: "pow", exponent: 77, modulus: 103, embedSecret: true });
  expect([await folder.generate(), folder.entries()]).toEqual([{ changed: true, compiled: true }, []]);
});
