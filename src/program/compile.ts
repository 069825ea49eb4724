import type { Chain } from "../chain/chain.js";
import { CheckError } from "../errors.js";
import { abs } from "../math/bits.js";
import type { Endomorphism } from "../math/curve.js";
import type { Problem } from "../search/method.js";
import { allocateRegisters } from "./allocate.js";
import { foldDoublings } from "./fold.js";
import { requireDifferential } from "./ladder.js";
import { lowerChain } from "./lower.js";
import { lowerMultiple, type Multiple } from "./multiple.js";
import { EMPTY_PROGRAM, type Program } from "./program.js";
import { pruneDeadCode } from "./prune.js";
import { replay } from "./replay.js";

function runPasses(program: Program): Program {
  return allocateRegisters(foldDoublings(pruneDeadCode(program)));
}

/** Compiles, then replays the register program to see that it still makes the exponent. */
export function compileChain(chain: Chain): Program {
  const program = runPasses(lowerChain(chain));
  if (replay(program).result !== chain.exponent)
    throw new CheckError("the register program does not compute its exponent");
  return program;
}

/** An expression, and what it must come to. */
export interface ScalarMultiple {
  readonly scalar: bigint;
  readonly multiple: Multiple;
  readonly endomorphism?: Endomorphism;
  /** Set where `multiple` equals the scalar only modulo this, with the endomorphism taken as its eigenvalue. */
  readonly congruentModulo?: bigint;
}

export function compileMultiple(target: ScalarMultiple, chainFor: (problem: Problem) => Chain): Program {
  const { scalar, multiple, endomorphism, congruentModulo } = target;
  // A ladder's function for the scalar 0 only throws.
  if (multiple.op === "ladder" && multiple.scalar === 0n) return EMPTY_PROGRAM;
  const program = runPasses(lowerMultiple(multiple, chainFor));
  const { values, result } = replay(program, endomorphism?.eigenvalue);
  if (multiple.op === "ladder") requireDifferential(program, values);
  const error = result - (multiple.op === "ladder" ? abs(scalar) : scalar);
  if ((congruentModulo ? error % congruentModulo : error) !== 0n)
    throw new CheckError("the register program does not compute its scalar");
  return program;
}
