import type { Chain } from "../chain/chain.js";
import { CheckError, InputError } from "../errors.js";
import {
  asExact,
  fits,
  METHODS_TAKING,
  type Method,
  type MethodName,
  type PaperParameters,
  type Problem,
  type Settings,
} from "./method.js";
import type { SearchOptions } from "./options.js";
import { binary, binaryBackward } from "./paper/binary.js";
import { sptm } from "./paper/sptm.js";
import { cwm, cwmAsa, windowMethod } from "./paper/windowed.js";

/** Loaded on demand, as a build with a lock file never searches. */
async function auto(problem: Problem, settings: Settings): Promise<Chain> {
  return (await import("./auto.js")).auto(problem, settings);
}

const METHODS: Readonly<Record<MethodName, Method>> = {
  auto,
  binary,
  "binary-backward": binaryBackward,
  window: windowMethod,
  sptm,
  cwm,
  "cwm-asa": cwmAsa,
  exact: async (problem, settings) => asExact(await auto(problem, settings)),
};

/** Runs one method on a positive exponent, and checks what it returns. */
export async function search(problem: Problem, options: SearchOptions & Omit<Settings, "effort">): Promise<Chain> {
  const { method = "auto", effort = "default" } = options;
  const settings = { ...options, effort };
  for (const [parameter, methods] of Object.entries(METHODS_TAKING)) {
    if (settings[parameter as keyof PaperParameters] !== undefined && !methods.includes(method)) {
      throw new InputError(`the method ${method} has no "${parameter}"; choose the method ${methods.join(" or ")}`);
    }
  }
  settings.signal?.throwIfAborted();
  const [free, limited] = [undefined, options.registers].map((registers) => ({ ...problem, registers }));
  let chain = await METHODS[method](free, settings);
  if (!fits(chain, limited))
    chain = await (await import("./few-registers.js")).searchWithin(limited, chain, settings, METHODS[method]);
  if (chain.exponent !== problem.exponent) throw new CheckError(`the method ${method} missed its exponent`);
  return chain;
}
