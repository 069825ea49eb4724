import type { Chain } from "../chain/chain.js";
import { CheckError } from "../errors.js";
import type { CurveRoutine } from "../job/routine.js";
import { abs } from "../math/bits.js";
import { allocateRegisters } from "./allocate.js";
import { foldDoublings } from "./fold.js";
import { requireDifferential } from "./ladder.js";
import { lowerChain } from "./lower.js";
import { type ChainFinder, lowerMultiple } from "./multiple.js";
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

export async function compileMultiple(routine: CurveRoutine, findChain: ChainFinder): Promise<Program> {
  const { multiple, endomorphism, congruentModulo } = routine;
  // A ladder's function for the scalar 0 only throws.
  if (multiple.op === "ladder" && multiple.scalar === 0n) return EMPTY_PROGRAM;
  const program = runPasses(await lowerMultiple(multiple, findChain));
  const { values, result } = replay(program, endomorphism?.eigenvalue);
  if (multiple.op === "ladder") requireDifferential(program, values);
  const error = result - (multiple.op === "ladder" ? abs(routine.scalar) : routine.scalar);
  if ((congruentModulo ? error % congruentModulo : error) !== 0n)
    throw new CheckError("the register program does not compute its scalar");
  return program;
}
