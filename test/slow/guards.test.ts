// Removes each guard from the templates in turn. The generator's own trials must notice.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { runTrials } from "../../src/check/run.js";
import { trialsOf, writeSource } from "../../src/project/build.js";
import { curveJobs, fieldJobs, otherJobs } from "../support/all-jobs";
import { inCheckout } from "../support/cli";
import { toCommonJs } from "../support/commonjs";
import { withTemplates } from "../support/faults";
import { prepare } from "../support/modules";

/** The places of `separator` that are outside all brackets. */
function splitOutside(text, separator) {
  const parts = [""];
  let depth = 0;
  for (const [token] of text.matchAll(/\|\||&&|./gs)) {
    depth += Number("([".includes(token)) - Number(")]".includes(token));
    if (token === separator && depth === 0) parts.push("");
    else parts[parts.length - 1] += token;
  }
  return parts;
}

/** A guard is one of the conditions of a refusal, one of those of a verdict, or a call of a helper that refuses. */
function guardsIn(text) {
  const without = (index, length, replacement) => text.slice(0, index) + replacement + text.slice(index + length);
  const eachPart = (pattern, separator, neutral) =>
    [...text.matchAll(pattern)].flatMap(({ 1: condition, indices }) =>
      splitOutside(condition, separator).map((part, i, parts) => ({
        guard: part.trim(),
        text: without(indices[1][0], condition.length, parts.with(i, neutral).join(separator)),
      })),
    );
  const calls = [...text.matchAll(/\{\{(?:use "require\w+"|require\w+)\}\}(?=\()/g)].map(({ 0: call, index }) => ({
    guard: text.slice(index).split("\n")[0],
    text: without(index, call.length, "((value) => value)"),
  }));
  return [
    ...eachPart(/if \((.*)\) (?:\{\n\s*)?(?:throw new|return false)/dg, "||", "false"),
    ...eachPart(/return (.* && .*);/dg, "&&", "true"),
    ...calls,
  ];
}

test("the check notices each missing guard", { timeout: 1_800_000 }, async () => {
  const curves = ["secp256k1", "ed25519", "x25519", "bn254-g1", "bn254-g2", "bls12-381-g1", "bls12-377-g1"];
  const jobs = [fieldJobs(1009), otherJobs(), ...curves.map(curveJobs)].flatMap(Object.entries);
  const subjects = [];
  for (const [name, job] of jobs) {
    const [module, chains] = await prepare({ [name]: job });
    const templates = new Set();
    await withTemplates(
      (path, text) => templates.add(path) && text,
      () => writeSource(module, chains),
    );
    subjects.push({ module, chains, templates, trials: trialsOf(module) });
  }
  const passes = async ({ module, chains, trials }) => {
    const { text, assets, helpers } = await writeSource(module, chains);
    const commonJs = toCommonJs(text);
    try {
      runTrials({ ...trials, fallbackTrials: [], commonJs, assets, helpers });
      return true;
    } catch (error) {
      if (error.name === "CheckError") return false;
      throw error;
    }
  };
  for (const subject of subjects) expect(await passes(subject), subject.module.jobs[0].name).toBe(true);

  const paths = readdirSync(inCheckout("templates"), { recursive: true })
    .filter((file) => file.endsWith(".hbs") && !file.startsWith("languages"))
    .map((file) => file.slice(0, -".hbs".length));
  const unnoticed = [];
  let removed = 0;
  for (const path of paths) {
    for (const { guard, text } of guardsIn(readFileSync(inCheckout(`templates/${path}.hbs`), "utf8"))) {
      removed++;
      const isNoticed = await withTemplates(
        (own, original) => (own === path ? text : original),
        async () => {
          for (const subject of subjects) if (subject.templates.has(path) && !(await passes(subject))) return true;
          return false;
        },
      );
      if (!isNoticed) unnoticed.push(`${path}: ${guard}`);
    }
  }
  expect(removed).toBeGreaterThan(120);
  // No input reaches this one. test/multi-mul.test.ts tries it on an engine that is out of memory.
  expect(unnoticed).toEqual(["support/wasm-field: first < 0"]);
});
