// Runs the docs. A block whose fence names a file is saved under that name, and a script is then run: each of its lines
// `console.log(...); // text` must print that text. A block of shell is run, but for lines that call npm.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { inCheckout, install, scratch } from "../support/cli";

const pages = [
  "README.md",
  ...readdirSync(inCheckout("docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const blocksOf = (page) => [...readFileSync(inCheckout(page), "utf8").matchAll(/^```(\w*) ?(\S*)\n([\s\S]*?)^```/gm)];

test.each(pages.filter((page) => blocksOf(page).some(([, language]) => language)))("the recipes of %s", (page) => {
  const folder = scratch();
  install(folder, "@noble", "vite", "webpack");
  const prelude = `set -euo pipefail; npx() { if [ "$1" = powsmith ]; then node node_modules/powsmith/dist/cli/bin.js "\${@:2}"; else "${inCheckout("node_modules/.bin")}/$@"; fi; }`;
  const shell = (script) =>
    execFileSync("bash", ["-c", `${prelude}\n${script}`], { cwd: folder.root, encoding: "utf8", stdio: "pipe" });
  for (const [, language, name, text] of blocksOf(page)) {
    if (language === "sh")
      shell(
        text
          .replace(/^npm ci && /gm, "")
          .replace(/^npm .*/gm, "")
          .replaceAll(" records/", ` ${inCheckout("records/")}`),
      );
    if (language === "sh" || language === "" || name === "sample") continue;
    expect(name, `a block of ${language} names its file, or is a sample of output`).not.toBe("");
    folder.write(name, text);
    const printed = [...text.matchAll(/^console\.log\(.*\); \/\/ (.*)$/gm)].map(([, line]) => `${line}\n`);
    if (name.endsWith(".mjs") && printed.length > 0) expect(shell(`node ${name}`)).toBe(printed.join(""));
  }
});
