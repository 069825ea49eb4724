import { range } from "../math/bits.js";
import { type Core, registerAddress, registerSpan } from "./wasm.js";
import { commented, doWhile, exported, get, i64, increase, int, locals, long, parameters, set } from "./wat.js";

/** As many words as stay in the processor's registers, beside the loop's own. */
const MOST_WORDS: number = 10;

const CONTRACT: string =
  "Copies entry `index` of a table of `count`, each of `width` registers. It reads every entry and keeps one by a mask, so neither its addresses nor its branches depend on the index.";

export function lookUpFunction(core: Core): string {
  const { stride, strideCode, hasVectors } = core;
  const [type, wordBytes] = hasVectors ? ["v128", 16] : ["i64", 8];
  const size = range(1, MOST_WORDS).findLast(
    (words) => (strideCode ? 64 : stride) % (wordBytes * words) === 0,
  ) as number;
  const words = range(0, size - 1).map((word) => `word${word}`);
  const spread = (value: string): string => (hasVectors ? `(i64x2.splat ${value})` : value);
  const read = (i: number): string => `(${type}.load offset=${wordBytes * i} ${get("entry")})`;
  const scan = doWhile(
    [
      set("mask", spread(i64("sub", long(0), `(i64.extend_i32_u (i32.eq ${get("i")} ${get("index")}))`))),
      ...words.map((word, i) => set(word, `(${type}.or ${get(word)} (${type}.and ${get("mask")} ${read(i)}))`)),
      set("entry", `(i32.add ${get("entry")} ${get("width")})`),
      increase("i", 1),
    ],
    `(i32.lt_u ${get("i")} ${get("count")})`,
  );
  const chunk = [
    ...words.map((word) => set(word, spread(long(0)))),
    set("i", int(0)),
    set("entry", get("table")),
    scan,
    ...words.map((word, i) => `(${type}.store offset=${wordBytes * i} ${get("out")} ${get(word)})`),
    increase("out", wordBytes * size),
    increase("table", wordBytes * size),
  ];
  return `${commented(CONTRACT, "")}(func ${exported("lookUp")} ${parameters(["out", "table", "count", "width", "index"])}
${locals("i32", ["i", "entry", "end"])} ${locals(type, ["mask", ...words])}
${set("out", registerAddress(core, get("out")))} ${set("table", registerAddress(core, get("table")))} ${set("width", registerSpan(core, get("width")))}
${set("end", `(i32.add ${get("out")} ${get("width")})`)}
${doWhile(chunk, `(i32.lt_u ${get("out")} ${get("end")})`)})`;
}
