import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";

export interface RandomRow {
  readonly name: string;
  readonly exponent: string;
  readonly addchain: number;
  readonly cwmAsa: number;
}

export interface RecordRow extends RandomRow {
  readonly signed: boolean;
  readonly published: number;
  readonly source: string;
  /** Whether the published chain was replayed, or only its length is stated. */
  readonly checked: "replayed" | "stated";
}

function read(name: string): Buffer {
  return readFileSync(new URL(`data/${name}`, import.meta.url));
}

export const RECORD_ROWS: readonly RecordRow[] = JSON.parse(read("records.json").toString());
export const RANDOM_ROWS: readonly RandomRow[] = JSON.parse(read("random.json").toString());

export function recordOf(row: RecordRow): number {
  return Math.min(row.published, row.addchain);
}

/** Every 23rd of the integers with a chain of at most 22 steps, with the shortest length known for it. */
export function smallLengths(): { exponent: bigint; length: number }[] {
  const lines = gunzipSync(read("small-lengths.txt.gz")).toString().trim().split("\n");
  return lines.map((line) => ({ exponent: BigInt(line.split(" ")[0]), length: Number(line.split(" ")[1]) }));
}

/** For each length, the least integer that needs it (OEIS A003064). */
export const HARDEST: readonly number[] = JSON.parse(read("hardest.json").toString()).values;
