// Reproduces Tables 1 to 4 of Ding, Guo, Guan, Song and Zhang. Each cell is ours, then the paper's.
import { findChain } from "../dist/index.js";
import { oddPart, range } from "../src/math/bits.js";
import { Random } from "../src/math/random.js";
import { smallLengths } from "./data.js";
import { mean, publish, type Table } from "./table.js";

type Method = "binary" | "window" | "sptm" | "cwm" | "cwm-asa";
type Published = Readonly<Record<number, readonly number[]>>;

const METHODS: readonly Method[] = ["binary", "window", "sptm", "cwm", "cwm-asa"];

const TABLE_1: readonly number[] = [3.5433, 1.4605, 1.1369, 1.0475, 0.389];
const TABLE_2: Published = {
  160: [238.15, 192.37, 210.15, 191.93, 187.89],
  384: [574.87, 452.64, 513.37, 452.14, 445.27],
  512: [766.47, 600.18, 688.1, 599.64, 590.71],
  1024: [1534.46, 1182.5, 1388.86, 1181.94, 1166.94],
  2048: [3070.68, 2335.35, 2793.6, 2334.88, 2307.24],
  4096: [6139.43, 4620.42, 5610.92, 4619.92, 4567.07],
};
const TABLE_3: Published = {
  160: [310.32, 202.06, 182.84],
  384: [746.76, 470.42, 430.36],
  512: [997.14, 622.04, 569.98],
  1024: [1994.92, 1218.78, 1126.4],
  2048: [3989.96, 2394.72, 2230.84],
  4096: [7988.7, 4724.02, 4414.82],
};
const TABLE_4: Published = {
  160: [167.1, 166.24, 163.28, 165.48, 165.34],
  384: [395.52, 393.34, 388.74, 392.6, 392.42],
  512: [523.38, 521.3, 516.7, 520.6, 520.44],
  1024: [1035.12, 1033.08, 1028.64, 1032.56, 1032.44],
  2048: [2059.1, 2057.38, 2052.62, 2056.62, 2056.54],
  4096: [4107.9, 4105.26, 4100.78, 4104.78, 4104.76],
};

const random: Random = new Random(1);

async function meanLength(exponents: readonly bigint[], method: Method): Promise<number> {
  const lengths: number[] = [];
  for (const exponent of exponents) lengths.push((await findChain(exponent, { method })).length);
  return mean(lengths);
}

/** The paper draws 50 integers for each setting. Long ones vary less and take longer, so they get fewer. */
function draw(bits: number, make: () => bigint): bigint[] {
  return range(1, Math.min(50, Math.ceil(12_000 / bits))).map(make);
}

function withDensity(bits: number, density: number): bigint[] {
  return draw(bits, () =>
    BigInt(
      `0b1${range(2, bits)
        .map(() => Number(random.fraction() < density))
        .join("")}`,
    ),
  );
}

/** Section 4.3: copies of a one, s zeros and k random bits, at least k apart, with the trailing zeros removed. */
function suitedToSptm(bits: number, copiesFor: (k: number) => number): bigint {
  const k = 4 + random.below(3);
  const s = 40 + random.below(21);
  const window = (1n << BigInt(k + s)) + BigInt(1 + random.below(2 ** k - 1));
  const highest = bits - (k + s + 1);
  const shifts = [0, highest];
  for (const copies = copiesFor(k); shifts.length < copies; ) {
    const shift = random.below(highest);
    if (shifts.every((other) => Math.abs(other - shift) >= k)) shifts.push(shift);
  }
  return oddPart(shifts.reduce((total, shift) => total + (window << BigInt(shift)), 0n));
}

/**
 * The binary method takes n + h - 2 steps, so its column gives away the weight h of the paper's integers, which is
 * too low for k + 1 copies. This is the number of copies that it implies, at 3.5 one bits a window.
 */
function impliedCopies(bits: number): number {
  const trailingZeros = 1;
  return Math.floor((TABLE_4[bits][0] - (bits - trailingZeros) + 2) / 3.5 + random.fraction());
}

async function lengthTable(
  title: string,
  published: Published,
  methods: readonly Method[],
  make: (bits: number) => bigint[],
): Promise<Table> {
  const rows: string[][] = [];
  for (const [bits, theirs] of Object.entries(published)) {
    const exponents = make(Number(bits));
    const ours: number[] = [];
    for (const method of methods) ours.push(await meanLength(exponents, method));
    const worst = Math.max(...ours.map((length, index) => Math.abs(length / theirs[index] - 1)));
    rows.push([
      bits,
      ...ours.map((length, index) => `${length.toFixed(2)} / ${theirs[index]}`),
      `${(100 * worst).toFixed(2)}%`,
    ]);
  }
  return { title, heading: ["bits", ...methods, "largest difference"], rows };
}

async function gapTable(): Promise<Table> {
  const sample = smallLengths();
  const shortest = mean(sample.map(({ length }) => length));
  const gaps: number[] = [];
  for (const method of METHODS)
    gaps.push(
      (await meanLength(
        sample.map(({ exponent }) => exponent),
        method,
      )) - shortest,
    );
  const cells = gaps.map((gap, index) => `${gap.toFixed(4)} / ${TABLE_1[index]}`);
  return {
    title: `Table 1: mean gap to the shortest chain, on ${sample.length} integers`,
    heading: METHODS,
    rows: [cells],
  };
}

const started: number = performance.now();
await findChain(withDensity(4096, 0.5)[0], { method: "cwm-asa" });
const seconds: string = ((performance.now() - started) / 1000).toFixed(2);
const megabytes: number = Math.round(process.resourceUsage().maxRSS / 1024);
const DENSITIES: readonly number[] = [0.1, 0.2, 0.4, 0.5, 0.6, 0.8, 0.9];

publish("paper", [
  { title: "CWM-ASA at 4096 bits", heading: ["seconds", "peak memory, MB"], rows: [[seconds, megabytes]] },
  await gapTable(),
  await lengthTable("Table 2: random integers of mixed density", TABLE_2, METHODS, (bits) =>
    DENSITIES.flatMap((density) => withDensity(bits, density)),
  ),
  await lengthTable("Table 3: density 0.95", TABLE_3, ["binary", "window", "cwm-asa"], (bits) =>
    withDensity(bits, 0.95),
  ),
  await lengthTable("Table 4: integers suited to SPTM, with the paper's k + 1 copies", TABLE_4, METHODS, (bits) =>
    draw(bits, () => suitedToSptm(bits, (k) => k + 1)),
  ),
  await lengthTable("Table 4: with the copies that the paper's binary column implies", TABLE_4, METHODS, (bits) =>
    draw(bits, () => suitedToSptm(bits, () => impliedCopies(bits))),
  ),
]);
