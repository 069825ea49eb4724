// An exponent's bits, with the windows that add up to it underneath: as text for a terminal, and as SVG.
import { type Chain, elementsOf } from "../chain/chain.js";
import { termsOf } from "../chain/terms.js";
import { abs, range } from "../math/bits.js";
import { summariseChain } from "./chain-text.js";
import { MARK } from "./header.js";
import { renderTemplate } from "./templates.js";

interface Piece {
  readonly column: number;
  /** Bits, after a minus sign for a window that is subtracted. */
  readonly text: string;
  readonly negative: boolean;
}

/** One stretch of the bits. Windows that overlap go in different lanes. */
interface Band {
  readonly bits: string;
  readonly lanes: readonly (readonly Piece[])[];
}

function layOut(chain: Chain, width: number): Band[] {
  const values = elementsOf(chain.steps);
  const windows = termsOf(chain).map(({ element, shift, negative }) => {
    const isSubtracted = negative !== values[element] < 0n;
    return { shift, negative: isSubtracted, text: `${isSubtracted ? "-" : ""}${abs(values[element]).toString(2)}` };
  });
  const bits = chain.exponent.toString(2);
  const columns = windows.reduce((most, { shift, text }) => Math.max(most, shift + text.length), bits.length);
  const pieces = windows.map((window) => ({ ...window, column: columns - window.shift - window.text.length }));
  pieces.sort((left, right) => left.column - right.column);

  return range(0, Math.ceil(columns / width) - 1).map((band) => {
    const start = band * width;
    const lanes: Piece[][] = [];
    for (const { column, text, negative } of pieces) {
      if (column >= start + width || column + text.length <= start) continue;
      const piece = {
        negative,
        column: Math.max(0, column - start),
        text: text.slice(Math.max(0, start - column), start + width - column),
      };
      const lane = lanes.find((others) => others.every((other) => other.column + other.text.length < piece.column));
      if (lane) lane.push(piece);
      else lanes.push([piece]);
    }
    return { bits: bits.padStart(columns).slice(start, start + width), lanes };
  });
}

export function chainToPicture(chain: Chain, width: number): string {
  const drawLane = (pieces: readonly Piece[]): string =>
    pieces.reduce((line, { column, text }) => line.padEnd(column) + text, "");
  return layOut(chain, width)
    .map(({ bits, lanes }) => `${[bits, "\u2500".repeat(bits.length), ...lanes.map(drawLane)].join("\n")}\n`)
    .join("\n");
}

interface Placed {
  readonly text: string;
  readonly x: number;
  readonly y: number;
  readonly width: number;
}

interface PictureView {
  readonly mark: string;
  readonly summary: string;
  readonly legendY: number;
  readonly width: number;
  readonly height: number;
  readonly margin: number;
  readonly bits: readonly Placed[];
  readonly windows: readonly (Placed & { readonly kind: string })[];
}

const SVG = { columns: 128, cellWidth: 8, rowHeight: 18, margin: 16, legendColumns: 54 } as const;

export function chainToSvg(chain: Chain): string {
  const bands = layOut(chain, SVG.columns);
  let y = SVG.margin + SVG.rowHeight;
  const place = (text: string, column: number): Placed => ({
    text,
    x: SVG.margin + SVG.cellWidth * column,
    y,
    width: SVG.cellWidth * text.length,
  });
  const bits: Placed[] = [];
  const windows: PictureView["windows"][number][] = [];
  for (const band of bands) {
    y += SVG.rowHeight / 2;
    bits.push(place(band.bits.trimStart(), band.bits.length - band.bits.trimStart().length));
    y += SVG.rowHeight;
    for (const lane of band.lanes) {
      windows.push(
        ...lane.map(({ text, column, negative }) => ({
          ...place(text, column),
          kind: negative ? "subtracted" : "added",
        })),
      );
      y += SVG.rowHeight;
    }
  }
  const summary = summariseChain(chain);
  const width = 2 * SVG.margin + SVG.cellWidth * Math.max(bands[0].bits.length, summary.length, SVG.legendColumns);
  return `${renderTemplate<PictureView>("chain.svg", { mark: MARK, summary, width, legendY: y + SVG.rowHeight / 2, height: y + 2 * SVG.rowHeight + SVG.margin, margin: SVG.margin, bits, windows })}\n`;
}
