// Proves the kernels of a module that is about to be written, from its own text, as `powsmith audit` would.

import { createHash } from "node:crypto";
import { CheckError } from "../errors.js";
import { kernelsIn } from "../prover/kernels.js";
import { prove } from "../prover/prove.js";
import type { Subject } from "./run.js";

/** Several outputs of a project may have the same kernel. */
const proven: Set<string> = new Set();

export function proveKernels(code: string, assets: Subject["assets"]): void {
  const assetAt = (path: string): Uint8Array =>
    assets.find(({ name }) => path.endsWith(`/${name}`))?.bytes ?? new Uint8Array();
  for (const { bytes, contract, statement } of kernelsIn(code, assetAt)) {
    const digest = createHash("sha256").update(bytes).update(statement).digest("hex");
    if (proven.has(digest)) continue;
    const { failure } = prove(bytes, contract);
    if (failure)
      throw new CheckError(`a kernel fails its proof of ${failure.claim} in ${failure.function}: ${failure.cause}`);
    proven.add(digest);
  }
}
