// Finds the package's own files. This module is one folder below the package's root, in the source and in the build.
import { createRequire } from "node:module";

export const IS_BUILT: boolean = !import.meta.url.endsWith(".ts");

export function inPackage(path: string): URL {
  return new URL(`../${path}`, import.meta.url);
}

/** Importing a CommonJS package makes Node scan all its source for named exports, which can take longer than running it. */
export const requireCommonJs: <T>(name: string) => T = createRequire(import.meta.url);
