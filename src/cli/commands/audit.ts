import { type Audit, audit as auditFiles, type KernelAudit } from "../../project/audit.js";
import type { Arguments, Command } from "../command.js";
import { FAILED_CHECK } from "../failure.js";
import { flag } from "../options.js";

export const audit: Command = {
  name: "audit",
  description: "Prove the kernels of generated modules from their bytes, and list what is only tested",
  positional: { name: "files", description: "Modules that powsmith wrote. They are not run.", isMany: true },
  options: { json: flag("Print the findings as JSON.") },
  example: "audit invert.ts",

  async run({ files, json }: Arguments): Promise<number> {
    const audits = await auditFiles(files as string[]);
    console.log(json ? JSON.stringify(audits, null, 2) : audits.flatMap(linesOf).join("\n"));
    return audits.every(({ isProven }) => isProven) ? 0 : FAILED_CHECK;
  },
};

function linesOf({ file, kernels }: Audit): string[] {
  if (kernels.length === 0) return [`${file}: no kernel, so nothing is proven. Its code on bigint is only tested.`];
  return kernels.flatMap((kernel, i) => [
    `${file}, kernel ${i + 1} of ${kernels.length}: ${kernel.failure ? "NOT PROVEN" : "proven"}`,
    ...rowsOf(kernel).flatMap(([title, text]) => (text ? `  ${title.padEnd(12)} ${text}` : [])),
  ]);
}

function rowsOf({ sha256, modulus, registers, proven, tested, failure }: KernelAudit): [string, string | undefined][] {
  const untested = failure ? [] : [...tested, "the TypeScript around the kernel"];
  return [
    ["SHA-256", sha256],
    ["modulus", modulus],
    ["registers", registers],
    ...proven.map(({ claim, text }): [string, string] => [claim, text]),
    ...untested.map((text): [string, string] => ["only tested", text]),
    ["failed", failure && `${failure.claim} of ${failure.function}: ${failure.cause}`],
  ];
}
