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

export function runTrials(commonJs: string, trials: readonly Trial[]): void {
  const evaluate = compileFunction(commonJs, ["exports", "WebAssembly"]);
  const runOn = (engine: object | undefined): void => {
    const exports: Exports = {};
    evaluate(exports, engine);
    const failed = trials.find((trial) => !passes(exports, trial));
    if (failed) throw new CheckError(`${failed.name} disagrees with an independent computation`);
  };

  // A module hides a kernel that fails to compile, so count the attempts and the successes.
  let [attempted, started] = [0, 0];
  runOn({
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
  });
  if (started < attempted)
    throw new CheckError("a generated kernel does not compile on this machine, so it cannot be checked");
  if (started > 0) runOn(undefined);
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
