// The operations of a field. Each has a row here, and a file in templates/operations/ with its type and both backends.

import type { Feature } from "../kernel/kernel.js";

/** Code that several operations share, in support/wasm-field.hbs and support/bigint-field.hbs. */
const SHARED = ["write", "read", "copy", "compare", "leastValue", "divsteps"] as const;

interface Operation {
  readonly kernel?: readonly Feature[];
  readonly shared?: readonly (typeof SHARED)[number][];
}

/** With what each needs of the kernel, and of the shared code. */
export const OPERATIONS: Readonly<Record<string, Operation>> = {
  store: { shared: ["read", "leastValue"] },
  storeBytes: { shared: ["leastValue"] },
  room: { kernel: ["heap"] },
  shelf: { kernel: ["addresses"] },
  wipe: { kernel: ["wipe"] },
  forgetModulus: { kernel: ["wipe"] },
  isKernel: {},
  equal: { shared: ["copy", "compare", "leastValue"] },
  lookUp: { kernel: ["lookUp"] },
  finder: { shared: ["copy", "compare", "leastValue"] },
  invertBigint: { kernel: ["invert"], shared: ["read", "divsteps"] },
  invert: { kernel: ["invert"], shared: ["leastValue", "divsteps"] },
  jacobiOfBigint: { kernel: ["jacobi"], shared: ["write", "divsteps"] },
  jacobi: { kernel: ["jacobi"], shared: ["leastValue", "divsteps"] },
  formulas: {},
};

/** These come with any register, from `registers.hbs`. */
export const OF_REGISTERS: readonly string[] = ["load", "mul", "sqr"];

export const OPERATION_FILES: readonly string[] = ["registers", "setModulus", ...Object.keys(OPERATIONS)];

/** What the shared support may be asked for. */
export const FIELD_USES: readonly string[] = [...OPERATION_FILES, ...SHARED];
