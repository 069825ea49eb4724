// Chain lengths against the records, with seconds and peak memory. Name sets to run only those; `max` takes half an hour.
import { type Chain, type FindChainOptions, findChain, formatChain } from "../dist/index.js";
import { bitLength, range } from "../src/math/bits.js";
import { Random } from "../src/math/random.js";
import { HARDEST, RANDOM_ROWS, RECORD_ROWS, type RecordRow, recordOf, smallLengths } from "./data.js";
import { type Cell, describeMachine, mean, publish, saveFile, sum, type Table } from "./table.js";

interface Run {
  readonly chain: Chain;
  readonly seconds: number;
}

async function timed(exponent: bigint | string, options: FindChainOptions): Promise<Run> {
  const started = performance.now();
  const chain = await findChain(exponent, options);
  return { chain, seconds: (performance.now() - started) / 1000 };
}

function save(row: RecordRow, chain: Chain): void {
  const command = `powsmith chain ${row.exponent}${row.signed ? " --signed" : ""} --effort max --format json`;
  const json = JSON.stringify({ command, ...JSON.parse(formatChain(chain, "json")) });
  saveFile(new URL(`../records/${row.name}.json`, import.meta.url), `${json}\n`);
}

/** With --save, each chain that beats its record at the greatest effort goes to records/. */
async function records(effort: "default" | "max"): Promise<Table> {
  const results: (RecordRow & { length: number; gain: number; seconds: string })[] = [];
  for (const row of RECORD_ROWS) {
    const { chain, seconds } = await timed(row.exponent, { effort, signed: row.signed });
    const gain = recordOf(row) - chain.length;
    results.push({ ...row, length: chain.length, gain, seconds: seconds.toFixed(1) });
    if (effort === "max") console.error(`${row.name}: ${chain.length} steps`);
    if (effort === "max" && gain > 0 && process.argv.includes("--save")) save(row, chain);
  }
  const count = (test: (row: (typeof results)[number]) => boolean): number => results.filter(test).length;
  const gained = sum(results.filter(({ signed }) => !signed).map(({ gain }) => gain));
  return {
    title: `Records, effort ${effort}`,
    heading: ["exponent", "addchain", "record", "powsmith", "seconds"],
    rows: results.map((row) => [row.name, row.addchain, recordOf(row), row.length, row.seconds]),
    note: [
      `Shorter than the record on ${count(({ gain }) => gain > 0)} of ${results.length} rows, longer on ${count(({ gain }) => gain < 0)},`,
      `and longer than addchain on ${count((row) => row.length > row.addchain)}. The unsigned rows total ${gained} steps under the records.`,
    ].join(" "),
  };
}

async function randomExponents(): Promise<Table> {
  const sizeOf = ({ exponent }: { exponent: string }): number => bitLength(BigInt(exponent));
  const rows: Cell[][] = [];
  for (const bits of new Set(RANDOM_ROWS.map(sizeOf))) {
    const group = RANDOM_ROWS.filter((row) => sizeOf(row) === bits);
    const cells: Cell[] = [
      bits,
      mean(group.map((row) => row.cwmAsa)).toFixed(1),
      mean(group.map((row) => row.addchain)).toFixed(1),
    ];
    for (const effort of ["fast", "default"] as const) {
      const runs: Run[] = [];
      for (const { exponent } of group) runs.push(await timed(exponent, { effort }));
      cells.push(
        mean(runs.map(({ chain }) => chain.length)).toFixed(1),
        mean(runs.map(({ seconds }) => seconds)).toFixed(2),
      );
    }
    rows.push(cells);
  }
  return {
    title: "Random exponents, mean length",
    heading: ["bits", "CWM-ASA", "addchain", "fast", "seconds", "default", "seconds"],
    rows,
  };
}

async function smallIntegers(): Promise<Table> {
  const sets: Record<string, { exponent: bigint; length?: number }[]> = {
    "every integer up to 10,000": range(1, 10_000).map((n) => ({ exponent: BigInt(n) })),
    "a sample of those with at most 22 steps": smallLengths().filter((_, index) => index % 7 === 0),
    "the least for each length up to 37": HARDEST.map((n, length) => ({ exponent: BigInt(n), length })),
  };
  const rows: Cell[][] = [];
  for (const [name, set] of Object.entries(sets)) {
    const runs: Run[] = [];
    for (const { exponent } of set) runs.push(await timed(exponent, {}));
    const longer = runs.filter(({ chain }, i) => chain.length > (set[i].length ?? chain.length));
    const proven = runs.filter(({ chain }) => chain.provenShortest);
    const milliseconds = (1000 * mean(runs.map(({ seconds }) => seconds))).toFixed(1);
    rows.push([name, set.length, set[0].length === undefined ? "" : longer.length, proven.length, milliseconds]);
  }
  return {
    title: "Small integers",
    heading: ["", "count", "longer than the best known", "proven shortest", "ms each"],
    rows,
  };
}

async function scaling(): Promise<Table> {
  const random = new Random(3);
  const rows: Cell[][] = [];
  for (const bits of [4096, 8192, 16_384]) {
    const top = 1n << BigInt(bits - 1);
    const exponent = top + random.bigintBelow(top);
    const fast = await timed(exponent, { effort: "fast" });
    const normal = await timed(exponent, {});
    rows.push([bits, fast.chain.length, fast.seconds.toFixed(1), normal.chain.length, normal.seconds.toFixed(1)]);
  }
  return { title: "One long random exponent", heading: ["bits", "fast", "seconds", "default", "seconds"], rows };
}

const SETS: Readonly<Record<string, () => Promise<Table>>> = {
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
  const table = await SETS[name]();
  // The figure is the whole process's, so only the hungriest set gives it.
  const memory = name === "max" ? `Peak memory is ${Math.round(process.resourceUsage().maxRSS / 1024)} MB.` : [];
  publish(`chains-${name}`, [{ ...table, note: [table.note ?? [], memory].flat().join(" ") || undefined }]);
}
