import { mkdirSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";

import { AGAINST } from "./commit.js";

export type Cell = string | number;

export interface Table {
  readonly title: string;
  readonly heading: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
  readonly note?: string;
}

export function toMarkdown({ title, heading, rows, note }: Table): string {
  const lines = [heading, heading.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`);
  return [`### ${title}`, lines.join("\n"), ...(note ? [note] : [])].join("\n\n");
}

/** Prints a suite's tables, and keeps them in bench/results/ for `npm run bench:report`. */
export function publish(name: string, tables: readonly Table[]): void {
  for (const table of tables) console.log(`\n${toMarkdown(table)}`);
  // The docs hold no comparison with an older powsmith.
  if (AGAINST !== undefined) return;
  saveFile(
    new URL(`results/${name}.json`, import.meta.url),
    `${JSON.stringify({ machine: describeMachine(), tables })}\n`,
  );
}

const LEAK: number = 4.5;

/** Welch's |t|, in bold where it shows a leak. */
export function showScore(t: number): string {
  return t < LEAK ? t.toFixed(1) : `**${t.toFixed(1)}**`;
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function median(values: readonly number[]): number {
  return values.toSorted((left, right) => left - right)[values.length >> 1];
}

export function describeMachine(): string {
  return `${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}`;
}

export function saveFile(url: URL, text: string): void {
  mkdirSync(new URL(".", url), { recursive: true });
  writeFileSync(url, text);
}
