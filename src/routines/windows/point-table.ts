// Tables for a point that stays: one that is compiled in, or one that the caller gives at run time.

import { curveUnit } from "../../emit/curve-unit.js";
import type { Context } from "../../emit/module.js";
import type { Point } from "../../math/affine.js";
import { countOf } from "../../math/notation.js";
import {
  isTooSmall,
  linksSizeFor,
  type Multiplication,
  pointsView,
  shareHelper,
  WINDOW_BITS,
  type Written,
  writeAffineMultiples,
  writeBase,
  writeBitByBit,
} from "./multiplication.js";
import { type Rows, registerBytes, rowsFor } from "./sizes.js";

/** A secret's digit reads a whole row, so a wider window would slow it down. It would also take nearly twice the memory. */
export const WIDEST_TABLE_BITS: number = 6;

export interface Tables extends Rows {
  /** Writes `(P, width, shelfOf)`, which gives a table. */
  build(): string;
  /** Writes a `shelfOf` for one table that stays in the kernel. Each `owner` gets its own. */
  home(owner: string): string;
  /** Writes `(out, table, k)`. */
  times(variableTime: boolean | undefined): string;
}

/** For tables whose windows have up to `width` bits. */
export function tablesFor(task: Multiplication, context: Context, width: number): Tables {
  const { curve, bits } = task;
  const entries = 2 ** (width - 1);
  const rowSize = entries * pointsView(curve).entrySize;
  const rows = rowsFor(Math.ceil((bits + 1) / width), width, rowSize * registerBytes(curve.p));
  const { rounds, hasRounds } = rows;
  const view = { rounds, hasRounds };
  return {
    ...rows,
    build: () =>
      shareHelper(task, context, "buildTable", "table/build", {
        ...view,
        affineMultiples: writeAffineMultiples(task, context),
        linksSize: linksSizeFor(task, entries),
        rowSize,
        bits,
      }),
    home: (owner) => shareHelper(task, context, "baseShelf", "table/home", { owner, homeSize: rows.rows * rowSize }),
    times(variableTime) {
      if (variableTime) return shareHelper(task, context, "publicByTable", "table/times-public", view);
      const addSecretDigit = shareHelper(task, context, "addSecretDigit", "add-secret-digit");
      return shareHelper(task, context, "secretByTable", "table/times-secret", { ...view, rowSize, addSecretDigit });
    },
  };
}

/** Writes `(k)`, which returns the register of [k]B. */
export function writeBaseMultiplication(
  task: Multiplication,
  base: Point,
  context: Context,
  width: number = WINDOW_BITS,
): Written {
  const unit = curveUnit(context, task.curve, task.backend);
  const tables = tablesFor(task, context, width);
  const entries = 2 ** (width - 1);
  const loadBase = writeBase(task, base, context);
  const name = task.variableTime ? "publicOfBase" : "secretOfBase";
  if (isTooSmall(base, task.curve, tables.rowBits * (tables.rows - 1), entries)) {
    const helper = shareHelper(task, context, name, "table/of-base", {
      times: writeBitByBit(task, context),
      loadBase,
      baseTable: false,
    });
    return { unit, helper, cost: "an addition for each bit, as the base has a small order" };
  }
  const baseTable = shareHelper(task, context, "baseTable", "table/base-table", {
    build: tables.build(),
    home: tables.home(loadBase),
    loadBase,
    width,
  });
  const helper = shareHelper(task, context, name, "table/of-base", {
    times: tables.times(task.variableTime),
    baseTable,
  });
  return {
    unit,
    helper,
    cost: `${countOf(tables.digits, "addition")}, from a table of ${tables.rows * entries} points`,
  };
}
