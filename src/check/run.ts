// Runs a generated module, on its kernels and again without WebAssembly, against independent computations.
import { isDeepStrictEqual } from "node:util";
import { compileFunction } from "node:vm";
import { CheckError } from "../errors.js";

/** One call and what it must give. `accepts` serves where more than one result is right. */
export type Trial = { readonly name: string; readonly inputs: readonly unknown[] } & (
  | { readonly expected: unknown }
  | { readonly accepts: (result: never) => boolean }
  | { readonly throws: typeof RangeError }
);

export const REFUSED: { readonly throws: typeof RangeError } = { throws: RangeError };

type Exports = Record<string, (...inputs: readonly unknown[]) => unknown>;

declare const WebAssembly: { Module: new (bytes: Uint8Array) => object; Instance: new (module: object) => object };

export interface Subject {
  readonly commonJs: string;
  /** The kernels that it imports, by the ends of their paths. */
  readonly assets?: readonly { readonly name: string; readonly bytes: Uint8Array }[];
  readonly trials: readonly Trial[];
  /** Those of the trials whose functions must also pass without WebAssembly. */
  readonly fallbackTrials: readonly Trial[];
}

export function runTrials({ commonJs, assets = [], trials, fallbackTrials }: Subject): void {
  const evaluate = compileFunction(commonJs, ["exports", "require", "WebAssembly"]);
  const require = (path: string): unknown =>
    assets.find(({ name }) => path.replace("?module", "").endsWith(`/${name}`))?.bytes;
  const runOn = (engine: object | undefined, chosen: readonly Trial[]): string | undefined => {
    const exports: Exports = {};
    evaluate(exports, require, engine);
    return chosen.find((trial) => !passes(exports, trial))?.name;
  };

  // A module hides a kernel that fails to compile, so count the attempts and the successes.
  let attempted = 0;
  let started = 0;
  const counting = {
    Module: class extends WebAssembly.Module {
      constructor(bytes: Uint8Array) {
        attempted++;
        super(bytes);
      }
    },
    Instance: class extends WebAssembly.Instance {
      constructor(module: object) {
        super(module);
        started++;
      }
    },
  };
  const failed = runOn(counting, trials) ?? (started > 0 ? runOn(undefined, fallbackTrials) : undefined);
  if (started < attempted)
    throw new CheckError("a generated kernel does not compile on this machine, so it cannot be checked");
  if (failed) throw new CheckError(`${failed} disagrees with an independent computation`);
}

function passes(exports: Exports, trial: Trial): boolean {
  try {
    const result = exports[trial.name](...trial.inputs);
    if ("throws" in trial) return false;
    return "accepts" in trial ? trial.accepts(result as never) : isDeepStrictEqual(result, trial.expected);
  } catch (error) {
    return "throws" in trial && error instanceof trial.throws;
  }
}
