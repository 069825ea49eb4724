// How long the generator itself takes, as whole processes.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { range } from "../src/math/bits.js";
import { AGAINST, builtAt, CHECKOUT } from "./commit.js";
import { type Cell, median, type Table } from "./table.js";

const COMMANDS: readonly (readonly string[])[] = [
  ["pow", "2^255 - 21", "--modulus", "2^255 - 19"],
  ["sqrt", "--modulus", "p256.p"],
  ["clear-cofactor", "--curve", "bls12-381-g2"],
  ["mul", "3^160", "--curve", "secp256k1"],
  ["point", "--curve", "secp256k1"],
  ["pairing", "--curve", "bn254"],
  ["pairing", "--curve", "bls12-381"],
  ["pow", "65537", "--modulus", "modp2048.p"],
  ["chain", "1000003"],
];
const MODULI: readonly string[] = ["ed25519.p", "secp256k1.p", "p256.p", "bn254.p", "bls12_381.r"];
const ROUNDS: number = 9;

export function generator(): Table[] {
  const roots = AGAINST === undefined ? [CHECKOUT] : [CHECKOUT, builtAt(AGAINST)];
  const folders = roots.map(() => mkdtempSync(join(tmpdir(), "powsmith-")));
  const seconds = (side: number, words: readonly string[]): number => {
    const started = performance.now();
    execFileSync(process.execPath, words, { cwd: folders[side], stdio: "pipe" });
    return (performance.now() - started) / 1000;
  };
  const command = (side: number, ...words: string[]): number =>
    seconds(side, [join(roots[side], "dist/cli/bin.js"), ...words]);
  const row = (name: string, measure: (side: number) => number): Cell[] => {
    const rounds = range(1, ROUNDS).map(() => roots.map((_, side) => measure(side)));
    const [ours, ...others] = roots.map((_, side) => median(rounds.map((round) => round[side])));
    return [
      name,
      ours.toFixed(2),
      ...others.flatMap((theirs) => [theirs.toFixed(2), `${(theirs / ours).toFixed(2)}×`]),
    ];
  };
  const lockProject = (functions: number, extension: string = "ts"): void => {
    for (const [side, folder] of folders.entries()) {
      writeFileSync(join(folder, "powsmith.config.json"), JSON.stringify(configOf(functions, extension)));
      writeFileSync(join(folder, "main.js"), 'export * from "./file1.js";');
      command(side, "generate");
    }
  };

  const rows = COMMANDS.map((words) =>
    row(`\`${words.map((word) => (word.includes(" ") ? `'${word}'` : word)).join(" ")}\``, (side) =>
      command(side, ...words),
    ),
  );
  lockProject(5);
  const bundle = (side: number, plugins: string): number => {
    const script = `const { build } = await import("${import.meta.resolve("esbuild")}");
      await build({ entryPoints: ["main.js"], bundle: true, write: false, plugins: [${plugins}] });`;
    return seconds(side, ["--input-type=module", "--eval", script]);
  };
  const plugin = (side: number): string =>
    `(await import("${pathToFileURL(join(roots[side], "dist/plugin/index.js"))}")).default.esbuild()`;
  rows.push(
    row("what the plugin adds to a build, 5 locked functions", (side) => bundle(side, plugin(side)) - bundle(side, "")),
  );
  for (const count of [10, 100]) {
    lockProject(count);
    rows.push(row(`\`generate --check\`, ${count} locked functions`, (side) => command(side, "generate", "--check")));
  }
  for (const extension of ["ts", "mjs"]) {
    lockProject(10, extension);
    rows.push(row(`\`generate\`, 10 unchanged functions in .${extension} files`, (side) => command(side, "generate")));
  }
  for (const folder of folders) rmSync(folder, { recursive: true });
  const heading = ["", "seconds", ...(AGAINST === undefined ? [] : [`at ${AGAINST}`, "times faster"])];
  return [{ title: "The generator", heading, rows }];
}

/** Each file has five 256-bit powers and a kernel of its own. */
function configOf(functions: number, extension: string): object {
  const jobsOf = (file: number): object =>
    Object.fromEntries(
      range(1, 5).map((index) => [
        `f${index}`,
        { job: "pow", exponent: `3^160 + ${5 * file + index}`, modulus: MODULI[file % MODULI.length], effort: "fast" },
      ]),
    );
  return {
    outputs: Object.fromEntries(range(1, functions / 5).map((file) => [`file${file}.${extension}`, jobsOf(file)])),
  };
}
