import { range } from "../math/bits.js";
import type { Core } from "./wasm.js";
import { doWhile, get, i64, increase, int, locals, long, parameters, plus, set } from "./wat.js";

/** As many words as stay in the processor's registers, beside the loop's own. */
const MOST_WORDS: number = 10;

/**
 * `lookUp(out, table, count, width, index)` copies entry `index` of `count`, each of `width` registers. It reads every
 * entry and keeps one by a mask, so neither its addresses nor its branches depend on the index.
 */
export function lookUpFunction({ origin, stride }: Core): string {
  const size = range(1, MOST_WORDS).findLast((words) => stride % (8 * words) === 0) as number;
  const words = range(0, size - 1).map((word) => `word${word}`);
  const bytes = (registers: string): string => `(i32.mul ${get(registers)} ${int(stride)})`;
  const keep = (word: string, i: number): string =>
    set(word, i64("or", get(word), i64("and", get("mask"), `(i64.load offset=${8 * i} ${get("entry")})`)));
  const scan = doWhile(
    [
      set("mask", i64("sub", long(0), `(i64.extend_i32_u (i32.eq ${get("i")} ${get("index")}))`)),
      ...words.map(keep),
      set("entry", `(i32.add ${get("entry")} ${get("width")})`),
      increase("i", 1),
    ],
    `(i32.lt_u ${get("i")} ${get("count")})`,
  );
  const chunk = [
    ...words.map((word) => set(word, long(0))),
    set("i", int(0)),
    set("entry", get("table")),
    scan,
    ...words.map((word, i) => `(i64.store offset=${8 * i} ${get("out")} ${get(word)})`),
    increase("out", 8 * size),
    increase("table", 8 * size),
  ];
  return `(func (export "lookUp") ${parameters(["out", "table", "count", "width", "index"])}
${locals("i32", ["i", "entry", "end"])} ${locals("i64", ["mask", ...words])}
${set("out", plus(bytes("out"), origin))} ${set("table", plus(bytes("table"), origin))} ${set("width", bytes("width"))}
${set("end", `(i32.add ${get("out")} ${get("width")})`)}
${doWhile(chunk, `(i32.lt_u ${get("out")} ${get("end")})`)})`;
}
