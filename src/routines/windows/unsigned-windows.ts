// Powers by fixed windows: of any base, of one that has a table, and of several at once.

import type { AnyModulusUnit } from "../../emit/any-modulus-unit.js";
import type { Arithmetic, FieldUnit } from "../../emit/field-unit.js";
import type { Context } from "../../emit/module.js";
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

interface Written {
  readonly helper: string;
  readonly cost: string;
}

/** More would spare few squarings, and each takes a table in the kernel. */
const BASES_TO_SHARE: number = 8;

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
export function writeWindowedPower(power: WindowedPower, field: FieldUnit, context: Context): Written {
  const { module, name } = context;
  const { modulus, bits, variableTime, base } = power;
  if (base !== undefined) {
    const { helper: makeTable, cost } = writePowerTable(power, field, context);
    const view = { makeTable, base: mod(base, modulus) };
    return { helper: module.addHelper(`${name}OfBase`, "routines/windows/power-of-base", view), cost };
  }
  const width = widthFor(bits, bitLength(modulus), variableTime);
  const sizes = [`const width = ${width}, digits = ${Math.ceil(bits / width)};`];
  const view = { field, variableTime, entries: 2 ** width, sizes, parameters: "" };
  const helper = module.addHelper<WindowsView>(`${name}Windows`, "routines/windows/unsigned-windows", view);
  return { helper, cost: describeWindows(bits, width) };
}

function describeWindows(bits: number, width: number): string {
  return `${countOf(Math.ceil(bits / width), "window")} of ${countOf(width, "bit")}`;
}

/** Writes `(base) => (e) => register`. A compiled base's table lies in the kernel, and any other on a shelf. */
export function writePowerTable(power: WindowedPower, field: RegisterUnit, { module, name }: Context): Written {
  const { modulus, bits, variableTime, base } = power;
  const width = cheapestWidth(
    Math.min(WIDEST_FOR_BASE, Math.ceil(bits / 4)),
    (tried) => (bits / tried) * digitCost(tried, bitLength(modulus), variableTime),
  );
  const entries = 2 ** width;
  const rows = rowsFor(Math.ceil(bits / width), width, entries * registerBytes(modulus));
  const size = rows.rows * entries;
  const view = { ...rows, field, variableTime, width, entries, size, isCompiledIn: base !== undefined };
  return {
    helper: module.addHelper(`${name}Table`, "routines/windows/power-table", view),
    cost: `${describeWindows(bits, width)}, from a table of ${size} powers`,
  };
}

/** Writes `(bases, exponents) => bigint`, where each exponent is a function that reads it. */
export function writeProductOfPowers(power: WindowedPower, field: RegisterUnit, { module, name }: Context): Written {
  const { modulus, bits, variableTime } = power;
  const width = Math.min(WIDEST_FOR_BASE, widthFor(bits, bitLength(modulus), variableTime));
  const [entries, digits] = [2 ** width, Math.ceil(bits / width)];
  const sizes = { width, entries, digits, share: BASES_TO_SHARE, size: BASES_TO_SHARE * entries };
  const view = { ...sizes, length: Math.ceil((digits * width) / 8), field, variableTime, isSecret: !variableTime };
  return {
    helper: module.addHelper(`${name}Product`, "routines/windows/product-of-powers", view),
    cost: `${describeWindows(bits, width)} for each base`,
  };
}

/** Writes a helper `(x, e, bits)`, for an exponent of that many bits. It takes the width that suits a modulus as long. */
export function writeAnyModulusWindows(
  mostBits: number,
  variableTime: boolean | undefined,
  field: AnyModulusUnit,
  { module, name }: Context,
): string {
  const widths = range(1, Math.ceil(mostBits / 8)).map((bytes) => widthFor(8 * bytes, 8 * bytes, variableTime));
  const widest = Math.max(...widths);
  const choices = range(widths[0], widest - 1).map(
    (width) => `bits <= ${8 * widths.findIndex((other) => other > width)} ? ${width} : `,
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
