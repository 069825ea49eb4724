import { mkdirSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";

export type Cell = string | number;

export function markdownTable(heading: readonly string[], rows: readonly (readonly Cell[])[]): string {
  return [heading, heading.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`).join("\n");
}

export function printTable(title: string, heading: readonly string[], rows: readonly (readonly Cell[])[]): void {
  console.log(`\n### ${title}\n\n${markdownTable(heading, rows)}`);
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
