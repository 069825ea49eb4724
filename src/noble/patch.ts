// From the user's options to checked arithmetic, and a verdict on each installed copy.

import { join } from "node:path";
import { Compiler } from "../compiler/compiler.js";
import type { Asset, Delivery } from "../emit/module.js";
import { InputError } from "../errors.js";
import type { Host } from "../input/host.js";
import type { Job } from "../jobs/index.js";
import type { Curve } from "../math/curve.js";
import { countOf } from "../math/notation.js";
import { draftModule } from "../project/build.js";
import { OutputCache } from "../project/cache.js";
import { findChains } from "../project/find.js";
import { type PreparedModule, prepareModule } from "../project/prepare.js";
import type { RunOptions } from "../search/method.js";
import type { Verdict } from "./check.js";
import { type Copy, type Installed, mentions, scriptsIn } from "./copies.js";
import { PREFIX } from "./entries.js";
import { textOf } from "./host/patcher.js";
import { type PatchOptions, patchNobleJob, readWanted } from "./job.js";
import { runCopyTasks } from "./verdicts.js";

export interface PatchSettings extends RunOptions {
  /** The folder whose packages are patched. */
  readonly root: string;
  readonly host: Host;
  /** For the arithmetic's header, and what the paths of its kernels' files start with. */
  readonly command: string;
  readonly stem: string;
  readonly delivery: Pick<Delivery, "wasm" | "wat">;
  /** Hears a line for each slow step. */
  onStep(line: string): void;
}

/** An ES module, and the files that go beside it. */
export interface Arithmetic {
  readonly code: string;
  readonly assets: readonly Asset[];
}

export interface CheckedCopy extends Copy {
  readonly verdict: Verdict;
}

export async function prepareArithmetic(
  options: PatchOptions,
  { command, stem, host, delivery }: Pick<PatchSettings, "command" | "stem" | "host" | "delivery">,
): Promise<PreparedModule> {
  const job = { ...options, ...delivery, job: patchNobleJob.name, fallback: false, effort: "fast" } as unknown as Job;
  const settings = { format: () => "esm" as const, command, stem, host, definition: patchNobleJob };
  // A kernel that only inverts has no wide twin, which is no news to the user.
  return { ...(await prepareModule({ [PREFIX]: job }, settings)), warn() {} };
}

/** Plans, emits and checks the module, unless the cache has it. `opening` is TypeScript to go before the arithmetic. */
export async function buildArithmetic(
  options: PatchOptions,
  settings: PatchSettings,
  opening = "",
): Promise<Arithmetic> {
  const { root, command, stem, delivery } = settings;
  const key = JSON.stringify([options, command, stem, delivery, opening !== ""]);
  const cache = new OutputCache<{ code: string; assets: [string, string][] }>(join(root, "noble"), key);
  const known = cache.read([opening]);
  if (known)
    return { ...known, assets: known.assets.map(([name, text]) => ({ name, bytes: Buffer.from(text, "base64") })) };

  settings.onStep(opening ? "checking the whole file" : "generating the arithmetic");
  const compiler = new Compiler(settings);
  compiler.loadEarly();
  const module = { ...(await prepareArithmetic(options, settings)), opening };
  const { code, assets = [], check } = await draftModule(module, await findChains(module.requests, settings), compiler);
  await check();
  cache.write([opening], {
    code,
    assets: assets.map(({ name, bytes }) => [name, Buffer.from(bytes).toString("base64")]),
  });
  return { code, assets };
}

/** Copies with the same code are checked once, and a verdict lasts until that code, the options or powsmith change. */
export async function checkCopies(
  { copies, packages }: Installed,
  options: PatchOptions,
  settings: PatchSettings,
): Promise<CheckedCopy[]> {
  const { curves } = readWanted(options, settings.host);
  if (copies.length === 0)
    throw new InputError(
      "no copy of @noble/curves is installed here; install the application's packages first. A copy inside another package's own bundle is out of reach",
    );
  const cacheOf = ({ digest }: Copy): OutputCache<Verdict> =>
    new OutputCache(join(settings.root, "noble"), JSON.stringify([options, digest]));
  const verdicts = new Map(copies.map((copy) => [copy.digest, cacheOf(copy).read([])]));
  const unknown = copies.filter(
    ({ digest }, i) => !verdicts.get(digest) && copies.findIndex((copy) => copy.digest === digest) === i,
  );
  if (unknown.length > 0) {
    const builders = packages.filter(({ manifest }) =>
      JSON.stringify([manifest.dependencies, manifest.peerDependencies]).includes("@noble/curves"),
    );
    requireEach(
      curves,
      (curve) =>
        copies.some((copy) => mayHave(copy, curve)) || builders.some(({ folder }) => isMentioned(folder, curve)),
    );
    const { code, assets } = await buildArithmetic(options, settings);
    const commonJs = await new Compiler(settings).derive("runnable", code);
    let done = 0;
    settings.onStep(`running ${countOf(unknown.length, "version")} of @noble/curves patched and unpatched`);
    const tasks = unknown.map((copy) => ({ copy, options, commonJs, assets }));
    await runCopyTasks(tasks, settings, (copy, verdict) => {
      settings.onStep(`checked ${copy.version} (${++done} of ${unknown.length})`);
      verdicts.set(copy.digest, verdict);
      if (!("refusal" in verdict && verdict.mayPassLater)) cacheOf(copy).write([], verdict);
    });
  }
  const checked = copies.map((copy) => ({ ...copy, verdict: verdicts.get(copy.digest) as Verdict }));
  requireEach(curves, ({ name }) =>
    checked.some(({ verdict }) => "refusal" in verdict || verdict.curves.includes(name)),
  );
  return checked;
}

function requireEach(curves: readonly Curve[], isThere: (curve: Curve) => boolean): void {
  const missing = curves.find((curve) => !isThere(curve));
  if (missing)
    throw new InputError(
      `curves: no installed copy of @noble/curves has ${missing.name}, and no package builds it on one`,
    );
}

/** A quick look, before the slow check. A copy that is laid out in an unknown way is left for that to refuse. */
function mayHave({ folder }: Copy, curve: Curve): boolean {
  return !scriptsIn(folder).includes("abstract/modular.js") || isMentioned(folder, curve);
}

function isMentioned(folder: string, curve: Curve): boolean {
  return scriptsIn(folder).some((file) => mentions(textOf(join(folder, file)), curve));
}
