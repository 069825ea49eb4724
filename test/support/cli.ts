import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished, vi } from "vitest";
import { main } from "../../src/cli/main.js";

/** Runs a command line in this process. */
async function cli(directory, words) {
  const [printed, before] = [{ stdout: "", stderr: "" }, process.cwd()];
  const spies = [
    vi.spyOn(process.stdout, "write").mockImplementation((text) => (printed.stdout += text)),
    vi.spyOn(console, "log").mockImplementation((text) => (printed.stdout += `${text}\n`)),
    vi.spyOn(console, "error").mockImplementation((text) => (printed.stderr += `${text}\n`)),
  ];
  process.chdir(directory);
  try {
    return { status: await main(words, new AbortController().signal), ...printed };
  } finally {
    process.chdir(before);
    for (const spy of spies) spy.mockRestore();
  }
}

/** A folder with these files, removed after the test. */
export function scratch(files = {}, root = mkdtempSync(join(tmpdir(), "powsmith-"))) {
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  const folder = {
    root,
    path: (name) => join(root, name),
    read: (name) => readFileSync(join(root, name), "utf8"),
    write(name, content) {
      mkdirSync(dirname(join(root, name)), { recursive: true });
      writeFileSync(join(root, name), content);
    },
    cli: (...words) => cli(root, words),
  };
  for (const [name, content] of Object.entries(files)) folder.write(name, content);
  return folder;
}

export const inCheckout = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** Makes the folder an ES package that has the built powsmith and these other packages. */
export function install(folder, ...packages) {
  folder.write("package.json", '{ "type": "module" }');
  mkdirSync(folder.path("node_modules"));
  symlinkSync(inCheckout(""), folder.path("node_modules/powsmith"));
  for (const name of packages) symlinkSync(inCheckout(`node_modules/${name}`), folder.path(`node_modules/${name}`));
}
