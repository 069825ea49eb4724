// The operations of a field. Each has a row here, and a file in templates/operations/ with its type and both backends.

import type { Feature } from "../kernel/kernel.js";

/** With what each needs of the kernel. */
export const OPERATIONS: Readonly<Record<string, readonly Feature[]>> = {
  load: [],
  mul: [],
  sqr: [],
  store: [],
  storeBytes: [],
  room: ["heap"],
  shelf: ["addresses"],
  wipe: ["wipe"],
  forgetModulus: ["wipe"],
  isKernel: [],
  equal: [],
  lookUp: ["lookUp"],
  finder: [],
  inverse: ["invert"],
  invert: ["invert"],
  jacobi: ["jacobi"],
  symbol: ["jacobi"],
  formulas: [],
};

/** The first three operations share a file. A kernel for a modulus that comes at run time has one of its own. */
export const OPERATION_FILES: readonly string[] = ["registers", "open", ...Object.keys(OPERATIONS).slice(3)];

/** What the shared support may be asked for: those, and the groups that several of them need. */
export const FIELD_USES: readonly string[] = [...OPERATION_FILES, "divsteps", "read", "reduce", "compare"];
