// Puts the saved results into the docs, between <!-- results: name --> and <!-- end -->, and draws the README's chart.
import { readFileSync, writeFileSync } from "node:fs";
import { RECORD_ROWS, recordOf } from "./data.js";
import { type Table, toMarkdown } from "./table.js";

/** The suite, the table, the row, and a label. */
const HEADLINES: readonly (readonly [string, number, string, string])[] = [
  ["powers", 0, "2^255 - 19", "x^(p − 2) mod 2^255 − 19"],
  ["powers", 0, "brainpoolP256r1.p", "x^(p − 2), general 256-bit prime"],
  ["powers", 0, "bls12_381.p", "x^(p − 2), BLS12-381"],
  ["fields", 0, "p256.p", "square root, P-256"],
  ["fields", 1, "secp256k1.n", "inversion, secp256k1 order"],
  ["curves", 0, "mul, secp256k1", "scalar multiple, secp256k1"],
  ["curves", 0, "mul, p256", "scalar multiple, P-256"],
  ["curves", 0, "mul, ed25519", "scalar multiple, Ed25519"],
  ["curves", 0, "mul, x25519", "X25519"],
  ["curves", 0, "subgroup-check, bls12-381-g2", "subgroup check, BLS12-381 G2"],
  ["large", 0, "2048 bits", "2048-bit power"],
  ["large", 1, "private, 2048 bits", "RSA-2048, private"],
];

function results(name: string): { machine: string; tables: Table[] } {
  return JSON.parse(readFileSync(new URL(`results/${name}.json`, import.meta.url), "utf8"));
}

function recordsTable(): string {
  const [normal, max] = ["chains-records", "chains-max"].map((name) => results(name).tables[0]);
  const rows = RECORD_ROWS.map((row, index) => {
    const [record, length] = [recordOf(row), Number(max.rows[index][3])];
    const holder = row.addchain < row.published ? "mmcloughlin/addchain" : row.source.split(" ")[0];
    const unchecked = row.addchain >= row.published && row.checked === "stated" ? " †" : "";
    return [
      row.name,
      `${record}${unchecked}`,
      holder,
      normal.rows[index][3],
      length < record ? `[**${length}**](../records/${row.name}.json)` : length,
    ];
  });
  const note = [normal, max].map((table) => `- ${table.title}: ${table.note}`).join("\n");
  return toMarkdown({
    title: "Against the records",
    heading: ["exponent", "record", "holder", "default", "max"],
    rows,
    note,
  });
}

function section(name: string): string {
  if (name === "records") return recordsTable();
  if (name === "machine") return `Measured on: ${results("powers").machine}.`;
  return results(name).tables.map(toMarkdown).join("\n\n");
}

function chart(): string {
  const bars = HEADLINES.map(([suite, table, name, label]) => {
    const row = results(suite).tables[table].rows.find(([first]) => first === name) ?? [];
    return { label, ratio: Number.parseFloat(String(row[2])) };
  });
  const [left, top, rowHeight, widest] = [240, 44, 24, 420];
  const unit = widest / Math.max(...bars.map(({ ratio }) => ratio));
  const height = top + rowHeight * bars.length + 28;
  const drawn = bars.map(({ label, ratio }, index) => {
    const [y, width] = [top + rowHeight * index, Math.round(unit * ratio)];
    return `  <text x="${left - 8}" y="${y + 13}" text-anchor="end">${label}</text>
  <rect x="${left}" y="${y}" width="${width}" height="17" rx="2" fill="#2f6fb3"/>
  <text x="${left + width + 6}" y="${y + 13}">${ratio.toFixed(1)}×</text>`;
  });
  const even = left + Math.round(unit);
  return `<svg xmlns="http://www.w3.org/2000/svg" width="720" height="${height}" viewBox="0 0 720 ${height}" font-family="sans-serif" font-size="13" fill="#222">
  <title>Times faster than noble-curves</title>
  <rect width="100%" height="100%" fill="white"/>
  <text x="16" y="26" font-size="15" font-weight="bold">Times faster than noble-curves, conversions included</text>
${drawn.join("\n")}
  <line x1="${even}" x2="${even}" y1="${top - 4}" y2="${height - 26}" stroke="#e08a1e" stroke-width="2"/>
  <text x="${even}" y="${height - 10}" text-anchor="middle">noble = 1</text>
</svg>
`;
}

for (const page of ["benchmarks", "chains", "paper"]) {
  const url = new URL(`../docs/${page}.md`, import.meta.url);
  const text = readFileSync(url, "utf8");
  writeFileSync(
    url,
    text.replace(
      /(<!-- results: ([\w-]+) -->)[\s\S]*?(<!-- end -->)/g,
      (_, start, name, end) => `${start}\n\n${section(name)}\n\n${end}`,
    ),
  );
}
writeFileSync(new URL("../docs/speed.svg", import.meta.url), chart());
