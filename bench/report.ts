// Puts the saved results into the docs, between <!-- results: name --> and <!-- end -->, and draws the README's chart.
import { readFileSync, writeFileSync } from "node:fs";
import { RECORD_ROWS, recordOf } from "./data.js";
import { type Cell, showScore, type Table, toMarkdown } from "./table.js";

/** The suite, the table, the row, and a label. */
const HEADLINES: readonly (readonly [string, number, string, string])[] = [
  ["whole", 0, "ECDSA verification, secp256k1", "ECDSA verification, secp256k1"],
  ["whole", 0, "ECDSA under a key that stays, secp256k1", "the same, under a key that stays"],
  ["points", 0, "sign, secp256k1", "ECDSA signing, on the class"],
  ["whole", 0, "Ed25519 verification", "Ed25519 verification"],
  ["whole", 0, "ephemeral ECDH, x25519", "X25519 key exchange"],
  ["whole", 0, "ephemeral ECDH, p256", "P-256 key exchange"],
  ["pairings", 0, "BLS verification", "BLS verification"],
  ["sums", 0, "KZG commitment to a blob", "KZG commitment"],
  ["whole", 0, "JWT, RS256", "JWT check, RS256"],
  ["sums", 0, "4096 multiples, bls12-381", "4,096 multiples, BLS12-381"],
  ["powers", 0, "bls12_381.p", "x^(p − 2), BLS12-381"],
  ["fields", 1, "modp4096.p", "inversion, 4096 bits"],
  ["large", 0, "2048 bits", "2048-bit power"],
];

function results(name: string): { machine: string; tables: Table[] } {
  return JSON.parse(readFileSync(new URL(`results/${name}.json`, import.meta.url), "utf8"));
}

function recordsTable(): string {
  const [normal, max] = ["chains-records", "chains-max"].map((name) => results(name).tables[0]);
  const rows = RECORD_ROWS.map((row, index) => {
    const record = recordOf(row);
    const length = Number(max.rows[index][3]);
    const holder = row.addchain < row.published ? "mmcloughlin/addchain" : row.source.split(" ")[0];
    const unchecked = row.addchain >= row.published && row.checked === "stated" ? " †" : "";
    return [
      row.name,
      `${record}${unchecked}`,
      holder,
      normal.rows[index][3],
      length < record ? `[**${length}**](${row.name}.json)` : length,
    ];
  });
  return toMarkdown({
    title: "Against the records",
    heading: ["exponent", "record", "holder", "default", "max"],
    rows,
  });
}

/** For each command, the largest |t| of all its rows and classes of secrets. */
function timingSummary(): string {
  const { title, rows } = results("timing").tables[0];
  const commandOf = ([label]: readonly Cell[]): string =>
    String(label).startsWith("control") ? String(label) : String(label).split(/,? /)[0];
  const summary = [...new Set(rows.map(commandOf))].map((command) => {
    const own = rows.filter((row) => commandOf(row) === command);
    const largest = (first: number): string =>
      showScore(Math.max(...own.flatMap((row) => row.slice(first, first + 3).map(numberIn))));
    return [command, own.length, largest(1), largest(4)];
  });
  return toMarkdown({ title, heading: ["", "functions", "Node", "Bun"], rows: summary });
}

/** The paper's tables that its page leaves out, each by the cell that is furthest from the paper's. */
function paperSummary(): string {
  return results("paper")
    .tables.slice(2)
    .map(({ title, rows }) => `- ${title}: within ${Math.max(...rows.map((row) => numberIn(row[row.length - 1])))}%.`)
    .join("\n");
}

function numberIn(cell: Cell): number {
  return Number.parseFloat(String(cell).replaceAll("*", ""));
}

/** Rows that say the same as one beside them. They stay in the saved results. */
const REPEATED_ROWS: RegExp = /^(viem|ethers|nostr-tools|web3.js) verify\w*, with secrets/;

/** With `only`, just that table of the suite. */
function section(name: string, only: string | undefined): string {
  if (name === "records") return recordsTable();
  if (name === "against-records")
    return ["chains-records", "chains-max"]
      .map((suite) => results(suite).tables[0])
      .map(({ title, note }) => `- ${title}: ${note}`)
      .join("\n");
  if (name === "timing") return timingSummary();
  if (name === "paper-summary") return paperSummary();
  if (name === "machine") return `Measured on: ${results("powers").machine}.`;
  return results(name)
    .tables.filter((_, i) => only === undefined || i === Number(only))
    .map((table) => toMarkdown({ ...table, rows: table.rows.filter(([label]) => !REPEATED_ROWS.test(String(label))) }))
    .join("\n\n");
}

/** Ratios vary by this much between runs, so a smaller lead or loss is called level. */
const NOISE: number = 1.15;

interface Bar {
  readonly peer: string;
  readonly ratio: number;
}

/** Against noble, the fastest WebAssembly peer and node:crypto, where each does the job. */
function barsOf(suite: string, index: number, name: string): Bar[] {
  const { heading, rows } = results(suite).tables[index];
  const row = (rows.find(([first]) => first === name) as readonly Cell[]).map(String);
  return [heading.indexOf("noble"), row.findIndex((cell) => cell.startsWith("**")), heading.indexOf("node:crypto")]
    .filter((place) => row[place])
    .map((place) => ({ peer: heading[place], ratio: numberIn(row[place]) }));
}

function lookOf({ peer, ratio }: Bar): { colour: string; text: string } {
  if (ratio < 1 / NOISE) return { colour: "#c0392b", text: `${ratio}× ${peer}` };
  if (ratio < NOISE) return { colour: "#999999", text: `level with ${peer}` };
  return { colour: peer === "noble" ? "#2f6fb3" : "#8fb8e0", text: `${ratio}× ${peer}` };
}

/** The scale is logarithmic, so that a ratio near 1 can be read beside one of 40. Losses point to the left. */
function chart(): string {
  const groups = HEADLINES.map(([suite, index, name, label]) => ({ label, bars: barsOf(suite, index, name) }));
  const ticks = [0.5, 1, 2, 5, 10, 20, 50];
  const xOf = (ratio: number): number => Math.round(330 + 82 * Math.log2(ratio));
  const top = 44;
  const drawn: string[] = [];
  let y = top;
  for (const { label, bars } of groups) {
    drawn.push(`  <text x="222" y="${y + 4 + 7.5 * bars.length}" text-anchor="end">${label}</text>`);
    for (const bar of bars) {
      const { colour, text } = lookOf(bar);
      const left = Math.min(xOf(1), xOf(bar.ratio));
      const right = Math.max(xOf(1), xOf(bar.ratio));
      drawn.push(
        `  <rect x="${left}" y="${y}" width="${Math.max(2, right - left)}" height="13" fill="${colour}"/>`,
        `  <text x="${right + 6}" y="${y + 11}" font-size="12">${text}</text>`,
      );
      y += 15;
    }
    y += 8;
  }
  const grid = ticks.flatMap((ratio) => [
    `  <line x1="${xOf(ratio)}" x2="${xOf(ratio)}" y1="${top - 4}" y2="${y}" stroke="${ratio === 1 ? "#e08a1e" : "#e4e4e4"}"/>`,
    `  <text x="${xOf(ratio)}" y="${y + 14}" text-anchor="middle">${ratio === 1 ? "equal" : `${ratio}×`}</text>`,
  ]);
  const title = "Times faster than noble-curves, the fastest WebAssembly library and node:crypto (log scale)";
  return `<svg xmlns="http://www.w3.org/2000/svg" width="880" height="${y + 26}" viewBox="0 0 880 ${y + 26}" font-family="sans-serif" font-size="13" fill="#222">
  <title>${title}</title>
  <rect width="100%" height="100%" fill="white"/>
  <text x="16" y="26" font-size="15" font-weight="bold">${title}</text>
${[...grid, ...drawn].join("\n")}
</svg>
`;
}

for (const page of ["docs/benchmarks", "docs/chains", "docs/paper", "records/README"]) {
  const url = new URL(`../${page}.md`, import.meta.url);
  const text = readFileSync(url, "utf8");
  writeFileSync(
    url,
    text.replace(
      /(<!-- results: ([\w-]+)(?: (\d))? -->)[\s\S]*?(<!-- end -->)/g,
      (_, start, name, only, end) => `${start}\n\n${section(name, only)}\n\n${end}`,
    ),
  );
}
writeFileSync(new URL("../docs/speed.svg", import.meta.url), chart());
