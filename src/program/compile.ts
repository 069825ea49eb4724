import type { Chain } from "../chain/chain.js";
import { CheckError } from "../errors.js";
import { allocateRegisters } from "./allocate.js";
import { foldDoublings } from "./fold.js";
import { lowerChain } from "./lower.js";
import type { Program } from "./program.js";
import { pruneDeadCode } from "./prune.js";
import { replay } from "./replay.js";

/** Runs the passes, then replays the register program to see that it still makes `expected`. */
export function optimise(program: Program, expected: bigint, eigenvalue: bigint = 0n): Program {
  const allocated = allocateRegisters(foldDoublings(pruneDeadCode(program)));
  if (replay(allocated, eigenvalue).result !== expected) {
    throw new CheckError("the register program does not compute its exponent");
  }
  return allocated;
}

export function compileChain(chain: Chain): Program {
  return optimise(lowerChain(chain), chain.exponent);
}
