// Another commit of powsmith to race, named by `--against`. It is built from git history in the temporary folder.
import { execFileSync } from "node:child_process";
import { existsSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

export const CHECKOUT: string = fileURLToPath(new URL("..", import.meta.url));

export const ARGUMENTS = parseArgs({ options: { against: { type: "string" } }, allowPositionals: true, strict: false });

export const AGAINST: string | undefined = ARGUMENTS.values.against as string | undefined;

/** The root of its package. */
export function builtAt(commit: string): string {
  const hash = execFileSync("git", ["rev-parse", "--short=7", commit], { cwd: CHECKOUT, encoding: "utf8" }).trim();
  const root = join(tmpdir(), `powsmith-${hash}`);
  if (existsSync(join(root, "built"))) return root;
  rmSync(root, { recursive: true, force: true });
  execFileSync("git", ["clone", "--quiet", CHECKOUT, root]);
  execFileSync("git", ["checkout", "--quiet", hash], { cwd: root });
  execFileSync("npm", ["ci", "--silent"], { cwd: root });
  writeFileSync(join(root, "built"), "");
  return root;
}

export const BUN: string = join(CHECKOUT, ".ci/runtimes/node_modules/.bin/bun");
