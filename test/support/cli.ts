import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const BIN = fileURLToPath(new URL("../../dist/cli/bin.js", import.meta.url));

/** A folder with these files, removed after the test. */
export function scratch(files = {}) {
  const root = mkdtempSync(join(tmpdir(), "powsmith-"));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  const folder = {
    root,
    path: (name) => join(root, name),
    read: (name) => readFileSync(join(root, name), "utf8"),
    write(name, content) {
      mkdirSync(dirname(join(root, name)), { recursive: true });
      writeFileSync(join(root, name), content);
    },
    cli: (...words) => spawnSync(process.execPath, [BIN, ...words], { cwd: root, encoding: "utf8" }),
  };
  for (const [name, content] of Object.entries(files)) folder.write(name, content);
  return folder;
}
