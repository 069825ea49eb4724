// Flow: no branch, address or count depends on a secret. It needs no run, and so holds for every size and argument.
// All that is loaded from memory counts as secret. A local is as secret as anything that is ever put in it.

import { demand } from "./claims.js";
import type { Instruction, Program, Routine } from "./decode.js";

/** ZERO is a public 0. It lets the proof pass over the branch that a kernel takes only for variable time. */
export const [ZERO, PUBLIC, SECRET]: readonly number[] = [0, 1, 2];

/** Returns the level of the result. With `mayDecline`, the function may test a value to return at once. */
export function proveFlow(
  program: Program,
  routine: Routine,
  given: readonly number[],
  mayDecline: boolean,
  known: Map<string, number>,
): number {
  const locals = routine.locals.map((_, i) => given[i] ?? ZERO);
  let result = ZERO;
  let hasRisen = true;
  const requirePublic = (level: number, what: string): void =>
    demand(level < SECRET, "flow", `${what} in ${routine.name} depends on a secret`);

  const call = (index: number, levels: number[]): number => {
    const key = `${index} ${levels}`;
    demand(known.get(key) !== -1, "flow", `${routine.name} calls itself`);
    if (!known.has(key)) known.set(key, -1).set(key, proveFlow(program, program.routines[index], levels, false, known));
    return known.get(key) as number;
  };

  const walk = (body: readonly Instruction[], stack: number[]): void => {
    for (const { op, pops, pushes, size, argument, constant, isVector, ...blocks } of body) {
      const callee = op === "call" ? program.routines[argument] : undefined;
      const operands = stack.splice(stack.length - (callee?.parameters ?? pops));
      let level = Math.max(PUBLIC, ...operands);
      if (callee) level = call(argument, operands);
      else if (op === "get") level = locals[argument];
      else if (op === "const" && constant === 0n && !isVector) level = ZERO;
      else if (op === "add" || op === "or" || op === "xor") level = Math.max(...operands);
      else if (op === "set" || op === "tee") {
        hasRisen ||= operands[0] > locals[argument];
        locals[argument] = Math.max(locals[argument], operands[0]);
      } else if (size > 0) {
        requirePublic(operands[0], "an address");
        level = SECRET;
      } else if (op === "return" || op === "br" || op === "br_if") {
        result = Math.max(result, ...stack);
        requirePublic(level, "a branch");
      } else if (op === "if" || op === "block" || op === "loop") {
        if (!(mayDecline && op === "if" && blocks.body.at(-1)?.op === "return")) requirePublic(level, "a branch");
        if (operands[0] !== ZERO) walk(blocks.body, []);
        walk(blocks.otherwise, []);
      } else if (/^(?:select|div_u|fill|memory_grow|set_global)$/.test(op)) requirePublic(level, `an operand of ${op}`);
      for (let i = 0; i < (callee?.results ?? pushes); i++) stack.push(level);
    }
    result = Math.max(result, ...stack);
  };
  while (hasRisen) {
    hasRisen = false;
    walk(routine.body, []);
  }
  return result;
}
