// Registers past the end of a kernel's fixed memory, for work whose size is known only at run time.

import { type Core, registerAddress } from "./wasm.js";
import { commented, exported, get, int, plus, set } from "./wat.js";

export function addressFunction(core: Core): string {
  return commented(
    "The address of a register.",
    `(func ${exported("addressOf")} (param $register i32) (result i32) ${registerAddress(core, get("register"))})`,
  );
}

export function roomFunction(core: Core, end: number): string {
  const first = Math.ceil((end - core.origin) / core.stride);
  const pagesNeeded = plus(`(i32.shr_u ${registerAddress(core, plus(get("count"), first))} ${int(16)})`, 1);
  return commented(
    `Grows the memory to hold \`count\` registers from number ${first} on, which nothing else uses. Returns that number, or -1 if it cannot.`,
    `(func ${exported("room")} (param $count i32) (result i32) (local $more i32)
    ${set("more", `(i32.sub ${pagesNeeded} (memory.size))`)}
    (if (i32.gt_s ${get("more")} ${int(0)}) (then (if (i32.lt_s (memory.grow ${get("more")}) ${int(0)}) (then (return ${int(-1)})))))
    ${int(first)})`,
  );
}
