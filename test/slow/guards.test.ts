// Switches off each guard of the templates in turn. The generator's own trials must notice.
import { readdirSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { runTrials } from "../../src/check/run.js";
import { readTemplate } from "../../src/emit/templates.js";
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

/**
 * Puts each guard behind a switch, `isOff(name)`, so that a module is built once for all of its guards. A guard is one
 * of the conditions of a refusal or of leaving work to noble, one of those of a verdict, or a call of a helper that refuses.
 */
function withSwitches(path, text, guards) {
  const switchFor = (code) => `globalThis.isOff(${guards.push(`${path}: ${code.trim()}`) - 1})`;
  const eachPart = (separator, switched) => (_, before, condition, after) =>
    before + splitOutside(condition, separator).map(switched).join(separator) + after;
  return text
    .replace(
      /(if \()(.*)(\)\s+(?:\{\n\s*)?(?:throw new|return false|return undefined))/g,
      eachPart("||", (part) => `(!${switchFor(part)} && (${part}))`),
    )
    .replace(
      /(return )((?!.* \? ).* && .*)(;)/g,
      eachPart("&&", (part) => `(${switchFor(part)} || (${part}))`),
    )
    .replace(
      /\{\{(?:use "require\w+"|require\w+)\}\}(?=(\(.*))/g,
      (call, rest) => `(${switchFor(call + rest)} ? (value) => value : ${call})`,
    );
}

test("the check notices each missing guard", async () => {
  const guards = [];
  const switched = new Map(
    readdirSync(inCheckout("templates"), { recursive: true })
      .filter((file) => file.endsWith(".hbs") && !/^languages/.test(file))
      .map((file) => file.slice(0, -".hbs".length))
      .map((path) => [path, withSwitches(path, readTemplate(path), guards)]),
  );
  onTestFinished(() => delete globalThis.isOff);
  const passes = (subject, isOff) => {
    globalThis.isOff = isOff;
    try {
      runTrials(subject);
      return true;
    } catch (error) {
      if (error.name === "CheckError") return false;
      throw error;
    }
  };

  const unnoticed = new Set(guards.keys());
  const curves = ["secp256k1", "ed25519", "x25519", "bn254-g1", "bn254-g2", "bls12-381-g1", "bls12-377-g1"];
  const patches = ["secp256k1", "ed25519", "x25519", "bls12-381"].map((curve) => ({
    f: { job: "patch-noble", curves: [curve], secrets: true, sums: true },
  }));
  const jobs = [fieldJobs(1009), otherJobs(), ...curves.map(curveJobs), ...patches];
  for (const [name, job] of jobs.flatMap(Object.entries)) {
    const [module, chains] = await prepare({ [name]: job });
    const { text, ...source } = await withTemplates(
      (path) => switched.get(path),
      () => writeSource(module, chains),
    );
    const subject = { ...source, ...trialsOf(module), fallbackTrials: [], commonJs: toCommonJs(text) };
    const reached = new Set();
    expect(
      passes(subject, (guard) => !reached.add(guard)),
      name,
    ).toBe(true);
    for (const guard of reached)
      if (unnoticed.has(guard) && !passes(subject, (own) => own === guard)) unnoticed.delete(guard);
  }
  expect(guards.length).toBeGreaterThan(120);
  // No trial reaches these. test/jobs/pairing.test.ts has a point for the second; test/jobs/multi-mul.test.ts runs out of memory.
  const rare = ["operations/room: first < 0", "routines/tower/product: isZero(product)"];
  expect([...unnoticed].map((guard) => guards[guard]).sort()).toEqual(rare);
});
