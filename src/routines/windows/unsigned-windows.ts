// Powers by fixed windows, of any base or of one that is compiled in.
import type { Arithmetic, FieldUnit } from "../../emit/field-unit.js";
import type { Context } from "../../emit/module.js";
import type { Template } from "../../emit/templates.js";
import { bitLength } from "../../math/bits.js";
import { mod } from "../../math/modular.js";
import { countOf } from "../../math/notation.js";
import { cheapestWidth, type Rows, registerBytes, rowsFor } from "./sizes.js";

export interface WindowedPower extends Arithmetic {
  readonly bits: number;
  readonly variableTime?: boolean;
  readonly base?: bigint;
}

interface WindowsView {
  readonly name: string;
  readonly field: FieldUnit;
  readonly width: number;
  readonly entries: number;
  readonly digits: number;
  readonly variableTime: boolean | undefined;
}

interface FixedView extends WindowsView, Rows {
  readonly base: bigint;
  readonly size: number;
}

const ANY_BASE: Template<WindowsView> = { path: "routines/windows/unsigned-windows" };
const FIXED_BASE: Template<FixedView> = { path: "routines/windows/power-table" };

/** Writes a helper `(x, e)` from a register to a register, or for a fixed base `(e)`. */
export function writeWindowedPower(
  power: WindowedPower,
  field: FieldUnit,
  { module, name }: Context,
): { helper: string; cost: string } {
  const { modulus, bits, variableTime, base } = power;
  // Reading an entry grows with the size of the modulus, and a multiplication with its square.
  const perDigit = (width: number): number =>
    1 + (variableTime ? 0 : (15 * 2 ** width) / Math.max(256, bitLength(modulus)));
  const width = cheapestWidth(
    base === undefined ? 7 : 5,
    (own) => (bits / own) * perDigit(own) + (base === undefined ? 2 ** own : 0),
  );
  const entries = 2 ** width;
  const digits = Math.ceil(bits / width);
  const view = { field, width, entries, digits, variableTime };
  const cost = `${countOf(digits, "window")} of ${countOf(width, "bit")}`;
  if (base === undefined) return { helper: module.addHelper(`${name}Windows`, ANY_BASE, view), cost };

  const rows = rowsFor(digits, width, entries * registerBytes(modulus));
  const fixed = { ...view, ...rows, base: mod(base, modulus), size: rows.rows * entries };
  return {
    helper: module.addHelper(`${name}Table`, FIXED_BASE, fixed),
    cost: `${cost}, from a table of ${fixed.size} powers`,
  };
}
