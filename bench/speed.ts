// Runs the named suites, or all of them. Each gets a process of its own, so that none shapes another's compiled code.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { AGAINST, ARGUMENTS, BUN } from "./commit.js";
import { generator } from "./generator.js";
import type { Section } from "./race.js";
import { firstVerifications, startUp } from "./start-up.js";
import { applications } from "./suites/applications.js";
import { curves, curvesOnBigint } from "./suites/curves.js";
import { fields } from "./suites/fields.js";
import { keys } from "./suites/keys.js";
import { large } from "./suites/large.js";
import { moduli } from "./suites/moduli.js";
import { pairings } from "./suites/pairings.js";
import { points } from "./suites/points.js";
import { backends, powers } from "./suites/powers.js";
import { staying } from "./suites/staying.js";
import { sums } from "./suites/sums.js";
import { whole } from "./suites/whole.js";
import { windows } from "./suites/windows.js";
import { describeMachine, publish, type Table } from "./table.js";
import { timing } from "./timing.js";

async function wide(): Promise<Section[]> {
  const script = fileURLToPath(new URL("wide.ts", import.meta.url));
  return [{ title: "--wide, on Bun", races: JSON.parse(execFileSync(BUN, [script], { encoding: "utf8" })) }];
}

const SUITES: Readonly<Record<string, () => Promise<Section[]>>> = {
  applications,
  whole,
  staying,
  points,
  sums,
  pairings,
  windows,
  powers,
  fields,
  large,
  keys,
  moduli,
  curves,
  backends,
  "curves-bigint": curvesOnBigint,
  wide,
};

const NAMES: readonly string[] = [...Object.keys(SUITES), "start-up", "generator", "timing"];

async function runSuite(name: string): Promise<void> {
  if (name === "start-up") return publish(name, [await startUp(), await firstVerifications()]);
  if (name === "generator") return publish(name, generator());
  if (name === "timing") return publish(name, await timing());
  if (!(name in SUITES)) throw new Error(`no suite "${name}"; choose from ${NAMES.join(", ")}`);
  publish(name, (await SUITES[name]()).map(toTable));
}

const WEBASSEMBLY_PEERS: readonly string[] = [
  "mcl",
  "ffjavascript",
  "gmp",
  "libsodium",
  "tiny-secp256k1",
  "montgomery",
  "kzg-wasm",
  "ox",
  "nostr-wasm",
  "bls-eth-wasm",
];

function toTable({ title, races, note }: Section): Table {
  const peers = [...new Set(races.flatMap(({ ratios }) => Object.keys(ratios)))];
  const rivals = peers.filter((peer) => WEBASSEMBLY_PEERS.includes(peer));
  const rows = races.map(({ name, microseconds, ratios }) => {
    const [fastest] = rivals.filter((peer) => peer in ratios).sort((left, right) => ratios[left] - ratios[right]);
    const cells = peers.map((peer) => (peer in ratios ? `${ratios[peer]}×` : ""));
    return [name, microseconds, ...cells.map((cell, i) => (peers[i] === fastest ? `**${cell}**` : cell))];
  });
  return { title, heading: ["", "µs", ...peers], rows, note };
}

const wanted: string[] = ARGUMENTS.positionals;
if (wanted.length === 1) {
  await runSuite(wanted[0]);
} else {
  console.log(describeMachine());
  for (const name of wanted.length > 0 ? wanted : NAMES) {
    execFileSync(
      process.execPath,
      [...process.execArgv, fileURLToPath(import.meta.url), name, ...(AGAINST ? ["--against", AGAINST] : [])],
      { stdio: "inherit" },
    );
  }
}
