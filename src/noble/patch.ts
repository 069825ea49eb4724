// From the user's options to checked arithmetic, and a checked patch for each installed copy.

import { join } from "node:path";
import { compileFunction } from "node:vm";
import * as z from "zod";
import { stopIfAborted } from "../abort.js";
import { Compiler } from "../compiler/compiler.js";
import type { Asset } from "../emit/module.js";
import { InputError, messageOf } from "../errors.js";
import { readCurve, requireWholePoints } from "../input/curve-source.js";
import type { Host } from "../input/host.js";
import type { Curve } from "../math/curve.js";
import type { OptionsOf } from "../plan/definition.js";
import { BACKEND_OPTIONS, flag } from "../plan/options.js";
import { draftModule } from "../project/build.js";
import { OutputCache } from "../project/cache.js";
import { findChains } from "../project/find.js";
import { shownPath } from "../project/paths.js";
import type { PreparedModule } from "../project/prepare.js";
import type { RunOptions } from "../search/method.js";
import { arithmeticPlan } from "./arithmetic.js";
import { checkedPatch, type Patch } from "./check.js";
import { type Copy, findCopies, isIntact } from "./copies.js";
import type { Exports } from "./loader.js";

export const PATCH_OPTIONS = {
  curves: z
    .array(z.string())
    .min(1, "name at least one curve")
    .describe("The curves to speed up, with commas between them."),
  secrets: flag("Also move multiply and the inverses, which handle secret keys. Read docs/noble.md first."),
  wasm: BACKEND_OPTIONS.wasm,
  wide: BACKEND_OPTIONS.wide,
} as const;

export type PatchOptions = OptionsOf<typeof PATCH_OPTIONS>;

export interface PatchSettings extends RunOptions {
  /** The folder whose packages are patched. */
  readonly root: string;
  readonly host: Host;
  /** For the arithmetic's header, and what the paths of its imported kernels start with. */
  readonly command: string;
  readonly stem: string;
}

export interface Patching {
  /** An ES module, and the kernels that it imports. */
  readonly code: string;
  readonly assets: readonly Asset[];
  /** One that cannot be patched has no patch. */
  readonly copies: readonly (Copy & { readonly patch: Patch | undefined })[];
}

export async function planPatching(options: PatchOptions, settings: PatchSettings): Promise<Patching> {
  const { root, host, signal } = settings;
  const { secrets = false } = options;
  const curves = readCurves(options.curves, host);
  const installed = findCopies(root);
  if (installed.length === 0)
    throw new InputError(
      "no copy of @noble/curves is installed here; install the application's packages first. A copy inside another package's own bundle is out of reach",
    );

  const compiler = new Compiler({ ...settings, workers: 0 });
  const cacheFor = (what: string): OutputCache => new OutputCache(join(root, "noble"), JSON.stringify([options, what]));
  const module = moduleFor(curves, options, settings);
  const draft = await draftModule(
    module,
    await findChains(module.requests, settings),
    compiler,
    cacheFor("arithmetic"),
  );
  await draft.check();
  draft.remember();
  const { code, assets = [] } = draft;

  let arithmetic: Exports | undefined;
  const copies: Patching["copies"][number][] = [];
  for (const copy of installed) {
    await stopIfAborted(signal);
    const cache = cacheFor(copy.folder);
    const known: Patch[] = [
      ...copies.flatMap(({ patch }) => patch ?? []),
      ...JSON.parse(cache.read([code])?.code ?? "[]"),
    ];
    let patch = known.find(({ hashes }) => isIntact(copy.folder, hashes));
    try {
      if (!patch) {
        arithmetic ??= evaluate(await compiler.derive("runnable", code), assets);
        patch = checkedPatch(copy.folder, curves, secrets, arithmetic);
        cache.write([code], { code: JSON.stringify([patch]), declarations: undefined, isChecked: true });
      }
    } catch (error) {
      host.warn(`${describeCopy(copy)} is left as it is: ${messageOf(error).split("\n")[0]}`);
    }
    copies.push({ ...copy, patch });
  }
  const missing = curves.find(({ name }) => copies.every(({ patch }) => patch && !patch.curves.includes(name)));
  if (missing) throw new InputError(`curves: no installed copy of @noble/curves has ${missing.name}`);
  return { code, assets, copies };
}

function readCurves(names: readonly string[], host: Host): Curve[] {
  const curves = names.map((name) => requireWholePoints(readCurve(name.trim(), host)));
  if (curves.some(({ generator, order }) => !generator || !order))
    throw new InputError("curves: give each by its name");
  return curves.filter(({ name }, i) => curves.findIndex((own) => own.name === name) === i);
}

export function moduleFor(
  curves: readonly Curve[],
  options: PatchOptions,
  settings: Pick<PatchSettings, "command" | "stem">,
): PreparedModule {
  const { secrets = false, wasm = "inline", wide = false } = options;
  const plan = arithmeticPlan(curves, secrets);
  const delivery = { wasm, wide, wat: false, fallback: false };
  return {
    jobs: [{ name: "fast", plan, delivery, secret: false, given: undefined, job: { job: "point", curve: "" } }],
    requests: plan.problems.map((problem) => ({ problem, options: { effort: "fast" }, secret: false })),
    language: "esm",
    secret: false,
    command: settings.command,
    stem: settings.stem,
    // A kernel that only inverts has no wide twin, which is no news to the user.
    warn() {},
  };
}

function evaluate(commonJs: string, assets: readonly Asset[]): Exports {
  const exports = {};
  const require = (path: string): unknown => assets.find(({ name }) => path.includes(name))?.bytes;
  compileFunction(commonJs, ["exports", "require"])(exports, require);
  return exports;
}

export function describeCopy({ version, folder }: Copy): string {
  return `@noble/curves ${version} in ${shownPath(folder)}`;
}

/** A line for each copy. */
export function listCopies({ copies }: Patching): string[] {
  return copies.map(({ patch, ...copy }) => {
    const outcome = patch?.curves.length ? `patched for ${patch.curves.join(", ")}` : "not patched";
    return `${describeCopy(copy)}: ${outcome}${patch?.curves.length === 0 ? ", as it has none of the curves" : ""}`;
  });
}
