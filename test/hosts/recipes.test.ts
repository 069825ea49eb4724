// Runs the docs. A block whose fence names a file is saved under that name, and a script is then run: each of its lines
// `console.log(...); // text` must print that text. A block of shell is run, but for lines that call npm.
// A page gets just the packages that its `npm install` lines name, from those that are installed here.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { APPS, NODE_22 } from "../support/apps";
import { inCheckout, install, scratch } from "../support/cli";
import { simulatedProof } from "../support/groth16";

const pages = [
  "README.md",
  ...readdirSync(inCheckout("docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const blocksOf = (page) => [...readFileSync(inCheckout(page), "utf8").matchAll(/^```(\w*) ?(\S*)\n([\s\S]*?)^```/gm)];

const packagesOf = (page) =>
  new Map(
    [...readFileSync(inCheckout(page), "utf8").matchAll(/^npm install (.*)/gm)].flatMap(([, words]) =>
      [...words.matchAll(/(\S+)@([\d.]+)/g)].map(([, name, version]) => [name, version]),
    ),
  );
const isOf = (folder, version) =>
  existsSync(folder) &&
  `${JSON.parse(readFileSync(join(folder, "package.json"), "utf8")).version}.`.startsWith(`${version}.`);

test.each(pages.filter((page) => blocksOf(page).some(([, language]) => language)))(
  "the recipes of %s",
  async (page) => {
    const folder = scratch();
    install(folder);
    for (const [name, version] of packagesOf(page)) {
      const source = [inCheckout(""), APPS]
        .map((own) => join(own, "node_modules", name))
        .find((own) => isOf(own, version));
      expect(source, `${name}@${version} is one that CI has`).toBeDefined();
      mkdirSync(dirname(folder.path(`node_modules/${name}`)), { recursive: true });
      symlinkSync(source, folder.path(`node_modules/${name}`));
    }
    // What snarkjs would have written.
    const { key, proof } = simulatedProof([33n]);
    const ofGroth16 = { protocol: "groth16", curve: "bn128" };
    const files = {
      verification_key: { ...key, ...ofGroth16, nPublic: 1 },
      proof: { ...proof, ...ofGroth16 },
      public: ["33"],
    };
    for (const [name, content] of Object.entries(files)) folder.write(`${name}.json`, JSON.stringify(content));
    const prelude = `set -euo pipefail; node() { if [ "$1" = --import ]; then "${NODE_22}" "$@"; else command node "$@"; fi; }; npx() { if [ "$1" = powsmith ]; then node node_modules/powsmith/dist/cli/bin.js "\${@:2}"; else "${inCheckout("node_modules/.bin")}/$@"; fi; }`;
    const shell = (script) =>
      execFileSync("bash", ["-c", `${prelude}\n${script}`], { cwd: folder.root, encoding: "utf8", stdio: "pipe" });
    // A plain call of powsmith runs in this process, which spares it the loading of the compiler.
    const runLine = async (line) => {
      const [, rest] = /^npx powsmith ([^|<>&$]*)$/.exec(line) ?? [];
      if (rest === undefined) return shell(line);
      const { status, stderr } = await folder.cli(...shell(`printf '%s\\0' ${rest}`).split("\0").slice(0, -1));
      expect(status, `${line}\n${stderr}`).toBe(0);
    };
    for (const [, language, name, text] of blocksOf(page)) {
      if (language === "sh") {
        const script = text.replace(/^npm ci && /gm, "").replaceAll(" records/", ` ${inCheckout("records/")}`);
        for (const line of script.split("\n").filter((line) => /^(?!npm )./.test(line))) await runLine(line);
      }
      if (language === "sh" || language === "" || name === "sample") continue;
      expect(name, `a block of ${language} names its file, or is a sample of output`).not.toBe("");
      folder.write(name, text);
      const printed = [...text.matchAll(/^console\.log\(.*\); \/\/ (.*)$/gm)].map(([, line]) => `${line}\n`);
      if (name.endsWith(".mjs") && printed.length > 0) expect(shell(`node ${name}`)).toBe(printed.join(""));
    }
  },
);
