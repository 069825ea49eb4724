// Chain lengths against the records, with seconds and peak memory. Name sets to run only those; `max` takes an hour.
import { type Chain, type FindChainOptions, findChain, formatChain } from "../dist/index.js";
import { bitLength } from "../dist/math/bits.js";
import { Random } from "../dist/math/random.js";
import { RANDOM_ROWS, RECORD_ROWS, type RecordRow, recordOf, smallLengths } from "./data.js";
import { type Cell, describeMachine, mean, printTable, saveFile, sum } from "./table.js";

async function timed(exponent: bigint | string, options: FindChainOptions): Promise<{ chain: Chain; seconds: number }> {
  const started = performance.now();
  const chain = await findChain(exponent, options);
  return { chain, seconds: (performance.now() - started) / 1000 };
}

/** With --save, each chain that beats its record goes to records/, with the command that finds it. */
function save(row: RecordRow, chain: Chain, effort: string): void {
  if (!process.argv.includes("--save") || chain.length >= recordOf(row)) return;
  const command = `powsmith chain ${row.exponent}${row.signed ? " --signed" : ""} --effort ${effort} --format json`;
  const json = JSON.stringify({ command, ...JSON.parse(formatChain(chain, "json")) });
  saveFile(new URL(`../records/${row.name}.json`, import.meta.url), `${json}\n`);
}

async function records(effort: "default" | "max"): Promise<void> {
  const results: (RecordRow & { length: number; seconds: number })[] = [];
  for (const row of RECORD_ROWS) {
    const { chain, seconds } = await timed(row.exponent, { effort, signed: row.signed });
    results.push({ ...row, length: chain.length, seconds });
    if (effort === "max") save(row, chain, effort);
    if (effort === "max") console.error(`${row.name}: ${chain.length - recordOf(row)} in ${seconds.toFixed(0)} s`);
  }
  const cells = results.map((row) => [
    row.name,
    row.addchain,
    recordOf(row),
    row.length,
    row.length - recordOf(row),
    row.seconds.toFixed(1),
  ]);
  printTable(
    `Records, effort ${effort}`,
    ["exponent", "addchain", "record", "powsmith", "difference", "seconds"],
    cells,
  );
  const count = (test: (row: (typeof results)[number]) => boolean): number => results.filter(test).length;
  const saved = sum(results.filter(({ signed }) => !signed).map((row) => recordOf(row) - row.length));
  console.log(`\nShorter than the record: ${count((row) => row.length < recordOf(row))} of ${results.length}.`);
  console.log(
    `Longer than the record: ${count((row) => row.length > recordOf(row))}. Longer than addchain: ${count((row) => row.length > row.addchain)}.`,
  );
  console.log(`The unsigned rows total ${saved} steps under the records.`);
  const lengths = Object.fromEntries(results.map(({ name, length }) => [name, length]));
  saveFile(new URL(`results/records-${effort}.json`, import.meta.url), `${JSON.stringify(lengths, null, 1)}\n`);
}

async function randomExponents(): Promise<void> {
  const rows: Cell[][] = [];
  for (const [bits, group] of groupBySize()) {
    const cells: Cell[] = [
      bits,
      mean(group.map((row) => row.cwmAsa)).toFixed(1),
      mean(group.map((row) => row.addchain)).toFixed(1),
    ];
    for (const effort of ["fast", "default"] as const) {
      const runs = [];
      for (const { exponent } of group) runs.push(await timed(exponent, { effort }));
      cells.push(
        mean(runs.map(({ chain }) => chain.length)).toFixed(1),
        mean(runs.map(({ seconds }) => seconds)).toFixed(2),
      );
    }
    rows.push(cells);
  }
  printTable(
    "Random exponents, mean length",
    ["bits", "CWM-ASA", "addchain", "fast", "seconds", "default", "seconds"],
    rows,
  );
}

function groupBySize(): [number, typeof RANDOM_ROWS][] {
  const sizeOf = ({ exponent }: { exponent: string }): number => bitLength(BigInt(exponent));
  return [...new Set(RANDOM_ROWS.map(sizeOf))].map((bits) => [bits, RANDOM_ROWS.filter((row) => sizeOf(row) === bits)]);
}

async function smallIntegers(): Promise<void> {
  const sample = smallLengths().filter((_, index) => index % 32 === 0);
  let [reached, proven, seconds] = [0, 0, 0];
  for (const { exponent, length } of sample) {
    const run = await timed(exponent, {});
    reached += Number(run.chain.length <= length);
    proven += Number(run.chain.provenShortest);
    seconds += run.seconds;
  }
  const percent = (count: number): string => `${((100 * count) / sample.length).toFixed(1)}%`;
  const cells = [sample.length, percent(reached), percent(proven), (seconds / sample.length).toFixed(2)];
  printTable("Small integers", ["sample", "no longer than listed", "proven shortest", "seconds each"], [cells]);
}

async function scaling(): Promise<void> {
  const random = new Random(3);
  const rows: Cell[][] = [];
  for (const bits of [4096, 8192, 16_384]) {
    const top = 1n << BigInt(bits - 1);
    const exponent = top + random.bigintBelow(top);
    const [fast, normal] = [await timed(exponent, { effort: "fast" }), await timed(exponent, {})];
    rows.push([bits, fast.chain.length, fast.seconds.toFixed(1), normal.chain.length, normal.seconds.toFixed(1)]);
  }
  printTable("Long exponents", ["bits", "fast", "seconds", "default", "seconds"], rows);
}

const SETS: Readonly<Record<string, () => Promise<void>>> = {
  records: () => records("default"),
  random: randomExponents,
  small: smallIntegers,
  scaling,
  max: () => records("max"),
};

const wanted: string[] = process.argv.slice(2).filter((word) => word !== "--save");
console.log(describeMachine());
for (const name of wanted.length > 0 ? wanted : Object.keys(SETS)) {
  if (!(name in SETS)) throw new Error(`no set "${name}"; choose from ${Object.keys(SETS).join(", ")}`);
  await SETS[name]();
  console.log(`\nPeak memory so far: ${Math.round(process.resourceUsage().maxRSS / 1024)} MB.`);
}
