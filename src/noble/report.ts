// Says what the check of each copy found.

import { shownPath } from "../project/paths.js";
import type { Finding, Passed } from "./check.js";
import type { Copy, Installed } from "./copies.js";
import type { CheckedCopy } from "./patch.js";

export function describeCopy({ version, folder }: Pick<Copy, "version" | "folder">): string {
  return `@noble/curves ${version} in ${shownPath(folder)}`;
}

/** The curves are named only where something does not hold for all of them. */
function listed(findings: readonly Finding[], curves: readonly string[], separator: string = ", "): string {
  const entries = [...new Set(findings.map(([what]) => what))].map((what) => {
    const names = findings.filter(([other]) => other === what).map(([, curve]) => curve);
    return names.length === curves.length ? what : `${what} (${names.join(", ")})`;
  });
  return entries.join(separator);
}

/** `outcome` words the first line, which follows the copy's name. */
export function describePassed({ curves, patched, missing, corrected }: Passed, outcome: string = "patched"): string[] {
  if (curves.length === 0) return ["not patched, as it has none of the curves"];
  const details = {
    places: listed(patched, curves),
    "expected and not found": listed(missing, curves),
    "this version is wrong, and the patch right, for": listed(corrected, [], "; "),
  };
  return [
    `${outcome} for ${curves.join(", ")}`,
    ...Object.entries(details).flatMap(([title, list]) => (list ? `  ${title}: ${list}` : [])),
  ];
}

export function describeVerdict(copy: CheckedCopy, outcome?: string): string {
  const lines = "refusal" in copy.verdict ? ["not patched"] : describePassed(copy.verdict, outcome);
  return `${describeCopy(copy)}: ${lines.join("\n")}`;
}

const OTHER_LIBRARIES: readonly string[] = ["@noble/ed25519", "@noble/secp256k1", "elliptic"];

/** One line, if other libraries for curves are installed. */
export function describeOutOfReach({ packages }: Installed): string[] {
  const names = OTHER_LIBRARIES.filter((name) => packages.some(({ manifest }) => manifest.name === name));
  return names.length === 0 ? [] : [`out of reach, as only @noble/curves is patched: ${names.join(", ")}`];
}

/** Why the copy is not patched in full, if it is not. */
export function shortfallOf(copy: CheckedCopy): string | undefined {
  const { verdict } = copy;
  if ("refusal" in verdict) return `${describeCopy(copy)} is left as it is: ${verdict.refusal}`;
  if (verdict.missing.length === 0) return undefined;
  return `${describeCopy(copy)} is patched in part. Not found: ${listed(verdict.missing, verdict.curves)}`;
}
