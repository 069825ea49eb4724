// The first release, built from git history in the system's temporary folder, to measure beside.
import { execFileSync } from "node:child_process";
import { existsSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const CHECKOUT: string = fileURLToPath(new URL("..", import.meta.url));
export const FIRST_RELEASE: string = "981491f";

/** The root of its package. */
export function firstRelease(): string {
  const root = join(tmpdir(), `powsmith-${FIRST_RELEASE}`);
  if (existsSync(join(root, "built"))) return root;
  rmSync(root, { recursive: true, force: true });
  execFileSync("git", ["clone", "--quiet", CHECKOUT, root]);
  execFileSync("git", ["checkout", "--quiet", FIRST_RELEASE], { cwd: root });
  execFileSync("npm", ["ci", "--silent"], { cwd: root });
  writeFileSync(join(root, "built"), "");
  return root;
}
