// Registers past the end of a kernel's fixed memory, for work whose size is known only at run time.

import type { Core } from "./wasm.js";
import { commented, exported, get, int, plus, set } from "./wat.js";

export function heapFunctions({ origin, stride }: Core, end: number): string[] {
  const first = Math.ceil((end - origin) / stride);
  const addressOf = (register: string): string => plus(`(i32.mul ${register} ${int(stride)})`, origin);
  const pagesNeeded = plus(`(i32.shr_u ${addressOf(plus(get("count"), first))} ${int(16)})`, 1);
  return [
    commented(
      "The address of a register.",
      `(func ${exported("addressOf")} (param $register i32) (result i32) ${addressOf(get("register"))})`,
    ),
    commented(
      `Grows the memory to hold \`count\` registers from number ${first} on, which nothing else uses. Returns that number, or -1 if it cannot.`,
      `(func ${exported("room")} (param $count i32) (result i32) (local $more i32)
      ${set("more", `(i32.sub ${pagesNeeded} (memory.size))`)}
      (if (i32.gt_s ${get("more")} ${int(0)}) (then (if (i32.lt_s (memory.grow ${get("more")}) ${int(0)}) (then (return ${int(-1)})))))
      ${int(first)})`,
    ),
  ];
}
