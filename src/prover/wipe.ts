// What calls leave in the fixed memory: that it harms no later call, and that `wipe` clears it.

import { demand } from "./claims.js";
import type { Contract } from "./contract.js";
import type { Routine } from "./decode.js";
import { modulusSpan } from "./divsteps.js";
import { type Kernel, Run } from "./run.js";

/** Where an unrolled kernel keeps a run-time modulus and its constants. */
function constantSpans({ takesModulus, registers }: Contract): [start: number, end: number][] {
  if (!takesModulus || registers?.kind !== "unrolled") return [];
  return Object.values(registers.addresses).map((first) => [first, first + 8 * registers.limbs.length]);
}

export function proveFootprint({ footprint, contract, program }: Kernel): void {
  const { origin = 0, stride = 0, count = 0, padding = 0 } = contract.registers ?? {};
  const [start, end] = [origin - padding, origin + stride * count];
  demand(
    end <= program.memoryBytes && (count === 0 || start >= contract.buffer),
    "range",
    "its registers are outside their place",
  );
  const isClear = (at: number): boolean => at < start || at >= end;
  const { assumed, changed } = footprint;
  demand(
    [...assumed, ...changed, ...program.data.keys()].every(isClear),
    "range",
    "a fixed address lies among the registers",
  );
  // The constants of a run-time modulus come from the setters alone.
  const constants = constantSpans(contract);
  const isConstant = (at: number): boolean => constants.some(([first, past]) => at >= first && at < past);
  demand(
    ![...changed].some((at) => assumed.has(at) || isConstant(at)),
    "range",
    "one function changes memory that another relies on",
  );
  demand(
    [...assumed, ...program.data.keys()].every((at) => at >= contract.buffer),
    "range",
    "a constant lies in the buffer",
  );
}

export function proveWipe(kernel: Kernel, routine: Routine): void {
  const { footprint, contract, program } = kernel;
  const cleared = new Uint8Array(program.memoryBytes);
  const run = new Run(kernel);
  run.apply = ({ op }, stack) => {
    const [start, value, count] = stack.splice(-3) as number[];
    demand(
      op === "fill" && value === 0 && start >= 0 && count >= 0 && start + count <= cleared.length,
      "wipe",
      "it does more than clear memory",
    );
    cleared.fill(1, start, start + count);
  };
  run.machine.run(routine, []);

  const { origin = 0, stride = 0, count = 0, kept = [], areas = [] } = contract.registers ?? {};
  const wanted = new Uint8Array(count).fill(1);
  for (const [first, end] of kept) wanted.fill(0, first, end);
  const isRight = wanted.every(
    (isWiped, r) => !cleared.subarray(origin + stride * r, origin + stride * (r + 1)).includes(1 - isWiped),
  );
  const isLeft =
    !isRight || cleared.subarray(0, contract.buffer).includes(0) || [...footprint.changed].some((at) => !cleared[at]);
  demand(!isLeft, "wipe", "it leaves a value behind, or clears a table");
  const spans = [
    ...constantSpans(contract),
    ...(contract.takesModulus && contract.steps ? [modulusSpan(contract.steps)] : []),
    ...areas.flatMap(({ span, isScratch }) => (isScratch || !contract.takesModulus ? [] : [span])),
  ];
  const isKept = spans.every(([start, end]) => !cleared.subarray(start, end).includes(1));
  demand(isKept && ![...program.data.keys()].some((at) => cleared[at]), "wipe", "it clears a constant");
}
