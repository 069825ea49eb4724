// The operations of a field. Each has a row here, and a file in templates/operations/ with its type and both backends.

import type { Feature } from "../kernel/kernel.js";

/** Code that several operations share, in support/wasm-field.hbs and support/bigint-field.hbs. */
const SHARED = ["write", "read", "compare", "reduce", "divsteps"] as const;

interface Operation {
  readonly kernel?: readonly Feature[];
  readonly shared?: readonly (typeof SHARED)[number][];
}

/** With what each needs of the kernel, and of the shared code. */
export const OPERATIONS: Readonly<Record<string, Operation>> = {
  load: {},
  mul: {},
  sqr: {},
  store: { shared: ["read", "reduce"] },
  storeBytes: { shared: ["reduce"] },
  room: { kernel: ["heap"] },
  shelf: { kernel: ["addresses"] },
  wipe: { kernel: ["wipe"] },
  forgetModulus: { kernel: ["wipe"] },
  isKernel: {},
  equal: { shared: ["compare", "reduce"] },
  lookUp: { kernel: ["lookUp"] },
  finder: { shared: ["compare", "reduce"] },
  invertBigint: { kernel: ["invert"], shared: ["read", "divsteps"] },
  invert: { kernel: ["invert"], shared: ["reduce", "divsteps"] },
  jacobiOfBigint: { kernel: ["jacobi"], shared: ["write", "divsteps"] },
  jacobi: { kernel: ["jacobi"], shared: ["reduce", "divsteps"] },
  formulas: {},
};

/** The first three operations share a file. A kernel for a modulus that comes at run time has one of its own. */
export const OPERATION_FILES: readonly string[] = ["registers", "setModulus", ...Object.keys(OPERATIONS).slice(3)];

/** What the shared support may be asked for. */
export const FIELD_USES: readonly string[] = [...OPERATION_FILES, ...SHARED];
