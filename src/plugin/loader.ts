// patchNoble as a loader, for Turbopack, which takes no plugins.

import * as z from "zod";
import { validate } from "../input/validate.js";
import { PATCH_OPTIONS } from "../noble/job.js";
import { NoblePatcher } from "./noble.js";

/** As much of a webpack loader's context as Turbopack has, and as is needed here. */
export interface LoaderContext {
  readonly rootContext: string;
  readonly resourcePath: string;
  getOptions(): unknown;
  addDependency(path: string): void;
}

/** A loader is called for each file, and hears of no start or end of a build. */
const patchers: Map<string, NoblePatcher> = new Map();

export default async function loader(this: LoaderContext, code: string): Promise<string> {
  const { rootContext: root, resourcePath: path } = this;
  const options = this.getOptions();
  const key = JSON.stringify([root, options]);
  const noble = patchers.get(key) ?? new NoblePatcher(validate(z.strictObject(PATCH_OPTIONS), options), {});
  patchers.set(key, noble);
  if (!noble.concerns(path)) return code;

  await noble.start(root, () => false);
  const patched = noble.patch(code, path, "relative");
  for (const file of noble.filesBehind(path)) this.addDependency(file);
  if (patched) noble.report({ modules: [{ path, isPatched: () => true }], externals: [] }, false);
  return patched?.code ?? code;
}
