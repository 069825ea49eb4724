// A chain's steps on one line, for lock files: "a+b", "a-b", and "a<<n" for n doublings that start from element a.
import { InputError } from "../errors.js";
import { MAX_CHAIN_STEPS } from "../limits.js";
import { isDoubling, type Step } from "./chain.js";

export function stepsToCompact(steps: readonly Step[]): string {
  const words: string[] = [];
  for (let index = 0; index < steps.length; ) {
    const { op, a, b } = steps[index];
    let times = Number(isDoubling(steps[index]));
    while (
      times > 0 &&
      index + times < steps.length &&
      isDoubling(steps[index + times]) &&
      steps[index + times].a === index + times
    )
      times++;
    words.push(times > 0 ? `${a}<<${times}` : `${a}${op === "add" ? "+" : "-"}${b}`);
    index += Math.max(1, times);
  }
  return words.join(" ");
}

export function stepsFromCompact(text: string): Step[] {
  const steps: Step[] = [];
  for (const word of text.match(/\S+/g) ?? []) {
    const [, left, operator, right] = /^(\d+)(\+|-|<<)(\d+)$/.exec(word) ?? [];
    const a = Number(left);
    const b = Number(right);
    if (operator === undefined) throw new InputError(`step ${steps.length} cannot be read`);
    if (steps.length + (operator === "<<" ? b : 1) > MAX_CHAIN_STEPS)
      throw new InputError(`more than ${MAX_CHAIN_STEPS} steps, which is the limit`);
    if (operator !== "<<") steps.push({ op: operator === "+" ? "add" : "sub", a, b });
    else for (let element = a, done = 0; done < b; done++) element = steps.push({ op: "add", a: element, b: element });
  }
  return steps;
}
