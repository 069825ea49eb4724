// Powers by fixed windows, of any base or of one that is compiled in.
import type { Arithmetic, FieldUnit } from "../../emit/field-unit.js";
import type { Context } from "../../emit/module.js";
import type { OpenFieldUnit } from "../../emit/open-field-unit.js";
import type { RegisterUnit } from "../../emit/register-unit.js";
import { bitLength, range } from "../../math/bits.js";
import { mod } from "../../math/modular.js";
import { countOf } from "../../math/notation.js";
import { cheapestWidth, registerBytes, rowsFor } from "./sizes.js";

export interface WindowedPower extends Arithmetic {
  readonly bits: number;
  readonly variableTime?: boolean;
  readonly base?: bigint;
}

interface WindowsView {
  readonly field: RegisterUnit;
  readonly variableTime: boolean | undefined;
  /** The most entries of its table. */
  readonly entries: number;
  /** Statements that give `width` and `digits` their values, perhaps from further parameters. */
  readonly sizes: readonly string[];
  readonly parameters: string;
}

const WIDEST: number = 7;
const WIDEST_FOR_BASE: number = 5;

/** In multiplications. Reading an entry grows with the size of the modulus, and a multiplication with its square. */
function digitCost(width: number, modulusBits: number, variableTime: boolean | undefined): number {
  return 1 + (variableTime ? 0 : (15 * 2 ** width) / Math.max(256, modulusBits));
}

function widthFor(bits: number, modulusBits: number, variableTime: boolean | undefined): number {
  return cheapestWidth(WIDEST, (width) => (bits / width) * digitCost(width, modulusBits, variableTime) + 2 ** width);
}

/** Writes a helper `(x, e)` from a register to a register, or for a fixed base `(e)`. */
export function writeWindowedPower(
  power: WindowedPower,
  field: FieldUnit,
  { module, name }: Context,
): { helper: string; cost: string } {
  const { modulus, bits, variableTime, base } = power;
  const width =
    base === undefined
      ? widthFor(bits, bitLength(modulus), variableTime)
      : cheapestWidth(
          Math.min(WIDEST_FOR_BASE, Math.ceil(bits / 4)),
          (own) => (bits / own) * digitCost(own, bitLength(modulus), variableTime),
        );
  const entries = 2 ** width;
  const digits = Math.ceil(bits / width);
  const cost = `${countOf(digits, "window")} of ${countOf(width, "bit")}`;
  if (base === undefined) {
    const view = {
      field,
      variableTime,
      entries,
      sizes: [`const width = ${width}, digits = ${digits};`],
      parameters: "",
    };
    return { helper: module.addHelper<WindowsView>(`${name}Windows`, "routines/windows/unsigned-windows", view), cost };
  }
  const rows = rowsFor(digits, width, entries * registerBytes(modulus));
  const view = { ...rows, field, variableTime, width, entries, base: mod(base, modulus), size: rows.rows * entries };
  return {
    helper: module.addHelper(`${name}Table`, "routines/windows/power-table", view),
    cost: `${cost}, from a table of ${view.size} powers`,
  };
}

/** Writes a helper `(x, e, bits)`, for an exponent of that many bits. It takes the width that suits a modulus as long. */
export function writeOpenWindows(
  mostBits: number,
  variableTime: boolean | undefined,
  field: OpenFieldUnit,
  { module, name }: Context,
): string {
  const widths = range(1, Math.ceil(mostBits / 8)).map((bytes) => widthFor(8 * bytes, 8 * bytes, variableTime));
  const widest = Math.max(...widths);
  const choices = range(widths[0], widest - 1).map(
    (width) => `bits <= ${8 * widths.findIndex((own) => own > width)} ? ${width} : `,
  );
  const sizes = [`const width = ${choices.join("")}${widest}, digits = Math.ceil(bits / width);`];
  return module.addHelper<WindowsView>(`${name}Windows`, "routines/windows/unsigned-windows", {
    field,
    variableTime,
    entries: 2 ** widest,
    sizes,
    parameters: ", bits: number",
  });
}
