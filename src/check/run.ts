// Runs a generated module, on its kernels and again without WebAssembly, against independent computations.
import { inspect, isDeepStrictEqual } from "node:util";
import { compileFunction } from "node:vm";
import { CheckError } from "../errors.js";
import type { Helper, Trial } from "./trial.js";

declare const WebAssembly: { Module: new (bytes: Uint8Array) => object; Instance: new (module: object) => object };

export interface WideKernel {
  readonly bytes: Uint8Array;
  /** The same in plain instructions. */
  readonly lowered: Uint8Array;
}

export interface Subject {
  readonly wideKernels?: readonly WideKernel[];
  readonly commonJs: string;
  /** The kernels that it imports, by the ends of their paths. */
  readonly assets: readonly { readonly name: string; readonly bytes: Uint8Array }[];
  /** The names of its helpers, by those that trials know them by. */
  readonly helpers: ReadonlyMap<string, string>;
  readonly trials: readonly Trial[];
  /** Those of the trials whose functions must also pass without WebAssembly. */
  readonly fallbackTrials: readonly Trial[];
  /** A failure then shows no value. */
  readonly secret: boolean;
}

/** The module gets these in place of the engine's, so that an error that the engine throws does not pass for a guard's. */
const GUARDS_ERRORS = {
  Error: class extends Error {},
  RangeError: class extends RangeError {},
  TypeError: class extends TypeError {},
} as const;

export function runTrials(subject: Subject): void {
  const { wideKernels = [], fallbackTrials } = subject;
  const wideKernelOf = (bytes: Uint8Array): WideKernel | undefined =>
    wideKernels.find((kernel) => Buffer.compare(kernel.bytes, bytes) === 0);
  const started = runOnKernels(subject, "", (bytes) => (wideKernelOf(bytes) ? undefined : bytes));
  if (wideKernels.length > 0)
    runOnKernels(subject, "on its wide kernel, ", (bytes) => wideKernelOf(bytes)?.lowered ?? bytes);
  const onBigint = started > 0 && firstFailure(subject, undefined, fallbackTrials);
  if (onBigint) throw new CheckError(`on its fallback, ${onBigint}`);
}

/** The engine compiles what `inPlaceOf` gives for a kernel, and refuses it if that is nothing. Returns how many started. */
function runOnKernels(
  subject: Subject,
  place: string,
  inPlaceOf: (bytes: Uint8Array) => Uint8Array | undefined,
): number {
  // A module hides a kernel that fails to compile, so count the attempts and the successes.
  let attempted = 0;
  let started = 0;
  const counting = {
    Module: class extends WebAssembly.Module {
      constructor(bytes: Uint8Array) {
        const replacement = inPlaceOf(bytes);
        if (!replacement) throw new Error("refused");
        attempted++;
        super(replacement);
      }
    },
    Instance: class extends WebAssembly.Instance {
      constructor(module: object) {
        super(module);
        started++;
      }
    },
  };
  const failure = firstFailure(subject, counting, subject.trials);
  if (started < attempted)
    throw new CheckError("a generated kernel does not compile on this machine, so it cannot be checked");
  if (failure) throw new CheckError(place + failure);
  return started;
}

function firstFailure(subject: Subject, engine: object | undefined, trials: readonly Trial[]): string | undefined {
  const call = instantiate(subject, engine, trials);
  for (const trial of trials) {
    const cause = faultIn(trial, () => call(trial));
    if (cause === undefined) continue;
    const details = subject.secret
      ? ""
      : `: given ${trial.what ?? (trial.through ? oneLine(trial.through) : shown(trial.inputs))}, ${cause}`;
    return `${trial.name} disagrees with an independent computation${details}`;
  }
  return undefined;
}

function instantiate(
  subject: Subject,
  engine: object | undefined,
  trials: readonly Trial[],
): (trial: Trial) => unknown {
  const { commonJs, assets, helpers } = subject;
  const replaced = [...new Set(trials.flatMap(({ standIns = {} }) => Object.keys(standIns)))];
  const swappers = replaced.map((key) => `($wrap) => { ${helpers.get(key)} = $wrap(${helpers.get(key)}); }`);
  const exports: Record<string, (...inputs: readonly unknown[]) => unknown> = {};
  const scope = { exports, ...hostFor(assets), WebAssembly: engine, ...GUARDS_ERRORS };
  const evaluate = compileFunction(`${commonJs}\nreturn [${swappers.join()}];`, Object.keys(scope));
  const swap: ((wrap: (original: Helper) => Helper) => void)[] = evaluate(...Object.values(scope));

  return ({ name, inputs, through, standIns = {} }) => {
    const originals = new Map<number, Helper>();
    for (const [key, wrap] of Object.entries(standIns)) {
      const index = replaced.indexOf(key);
      swap[index]((original) => originals.set(index, original) && wrap(original));
    }
    try {
      return through ? through(exports[name] as never, exports as never) : exports[name](...inputs);
    } finally {
      for (const [index, original] of originals) swap[index](() => original);
    }
  };
}

/** What a module may ask of its host. Node's modules get a stand-in that is no known Node, so that no hook is installed. */
export function hostFor(assets: Subject["assets"]): Record<string, unknown> {
  const assetAt = (path: unknown): unknown =>
    assets.find(({ name }) => `${path}`.replace("?module", "").endsWith(`/${name}`))?.bytes;
  const node = { versions: {}, emit() {}, readFileSync: (url: URL) => assetAt(decodeURIComponent(url.href)) };
  return {
    require: (path: string): unknown => (path.startsWith("node:") ? node : assetAt(path)),
    importMeta: { url: "file:///module.mjs" },
  };
}

function faultIn(trial: Trial, call: () => unknown): string | undefined {
  let result: unknown;
  try {
    result = call();
  } catch (error) {
    if (!("throws" in trial)) return `it threw ${error}`;
    const isRight = error instanceof GUARDS_ERRORS[trial.throws] && error.message.includes(trial.reason);
    return isRight ? undefined : `it threw ${error}, and not a ${trial.throws} that says "${trial.reason}"`;
  }
  if ("throws" in trial) return `it gave ${shown(result)}, and not a ${trial.throws} that says "${trial.reason}"`;
  if ("accepts" in trial)
    return trial.accepts(result as never) ? undefined : `it gave ${shown(result)}, which is wrong`;
  return isDeepStrictEqual(result, trial.expected)
    ? undefined
    : `it gave ${shown(result)}, and not ${shown(trial.expected)}`;
}

function oneLine(source: unknown): string {
  return String(source).replace(/\s+/g, " ");
}

const LONGEST_SHOWN: number = 400;

function shown(value: unknown): string {
  const text = inspect(value, { breakLength: Number.POSITIVE_INFINITY, compact: true, depth: 4 });
  return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}...` : text;
}
