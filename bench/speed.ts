// Runs the named suites, or all of them. Each gets a process of its own, so that none shapes another's compiled code.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { Section } from "./race.js";
import { START_UP_HEADING, startUp } from "./start-up.js";
import { curves, curvesOnBigint } from "./suites/curves.js";
import { fields } from "./suites/fields.js";
import { large } from "./suites/large.js";
import { backends, powers } from "./suites/powers.js";
import { describeMachine, printTable, saveFile } from "./table.js";

const SUITES: Readonly<Record<string, () => Promise<Section[]>>> = {
  powers,
  backends,
  fields,
  large,
  curves,
  "curves-bigint": curvesOnBigint,
};

async function runSuite(name: string): Promise<void> {
  if (name === "start-up") return printTable("Size and first call", START_UP_HEADING, await startUp());
  if (!(name in SUITES)) throw new Error(`no suite "${name}"; choose from ${Object.keys(SUITES).join(", ")}, start-up`);
  const sections = await SUITES[name]();
  for (const { title, races } of sections) {
    const peers = [...new Set(races.flatMap(({ ratios }) => Object.keys(ratios)))];
    const rows = races.map((row) => [
      row.name,
      row.microseconds,
      ...peers.map((peer) => (peer in row.ratios ? `${row.ratios[peer]}×` : "")),
    ]);
    printTable(title, ["", "µs", ...peers], rows);
  }
  saveFile(
    new URL(`results/${name}.json`, import.meta.url),
    `${JSON.stringify({ machine: describeMachine(), sections }, null, 1)}\n`,
  );
}

const wanted: string[] = process.argv.slice(2);
if (wanted.length === 1) {
  await runSuite(wanted[0]);
} else {
  console.log(describeMachine());
  for (const name of wanted.length > 0 ? wanted : [...Object.keys(SUITES), "start-up"]) {
    execFileSync(process.execPath, [...process.execArgv, fileURLToPath(import.meta.url), name], { stdio: "inherit" });
  }
}
