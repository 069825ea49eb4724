// What goes into one of noble's files, by the table of places.

import type { Curve } from "../math/curve.js";
import { exportOf, REGISTER } from "./entries.js";
import { type Insertion, PATH_MARK } from "./host/patcher.js";
import { placesOf, type Wanted } from "./places.js";
import { afterPointClass, opening, parseNoble, type Site } from "./sites.js";

const COORDINATE_COUNTS: Readonly<Record<Curve["form"], number>> = { weierstrass: 3, edwards: 4, montgomery: 0 };

export function insertionsFor(text: string, wanted: Wanted): Insertion[] {
  const file = parseNoble(text);
  const counts = wanted.curves.map(({ form }) => COORDINATE_COUNTS[form]);
  let isOfOtherForm = false;
  const classes = afterPointClass(file, (Point, keys) => {
    isOfOtherForm ||= !counts.includes(keys.length);
    return `powsmith.${exportOf(REGISTER)}(${Point}, () => ({ CURVE, Fp, keys: ${JSON.stringify(keys)} }));`;
  });
  if (isOfOtherForm) return [];

  // Two rows may find the same site, which then serves both.
  const sites = new Map<number, Site & { place: string }>();
  for (const site of classes) sites.set(site.offset, { ...site, place: "the class of points" });
  for (const { name, entry, find } of placesOf(wanted)) {
    for (const site of find(file, `powsmith.${exportOf(entry)}`))
      if (!sites.has(site.offset)) sites.set(site.offset, { ...site, place: name });
  }
  if (sites.size === 0) return [];
  return [{ ...opening(file, PATH_MARK), place: "the top" }, ...sites.values()]
    .sort((left, right) => left.offset - right.offset)
    .map(({ offset, insert, place }) => {
      const linesBefore = text.slice(0, offset).split("\n");
      const [after] = text.slice(offset).split("\n", 1);
      const before = (linesBefore.at(-1) as string).trimStart();
      return { place, line: linesBefore.length, before, insert, after: after.trimEnd() };
    });
}
