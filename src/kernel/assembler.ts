// WebAssembly text to bytes.

import type loadWabt from "wabt";
import { requireCommonJs } from "../package.js";

let assembler: ReturnType<typeof loadWabt> | undefined;

export async function assemble(fields: readonly string[]): Promise<Uint8Array> {
  assembler ??= requireCommonJs<typeof loadWabt>("wabt")();
  const parsed = (await assembler).parseWat("kernel.wat", `(module\n${fields.join("\n")})`);
  try {
    return parsed.toBinary({}).buffer.slice();
  } finally {
    parsed.destroy();
  }
}

/** wabt does not know the wide instructions. watr does, but takes a few times as long, so it serves for these alone. */
export async function assembleWide(fields: readonly string[]): Promise<Uint8Array> {
  const { default: compile } = await import("watr/compile");
  return compile(`(module\n${fields.join("\n")})`);
}

const HEADER_BYTES: number = 8;

/** Puts a short text at the start of a module, in a section that engines pass over. */
export function withCustomSection(module: Uint8Array, name: string): Uint8Array {
  const section = Buffer.from([0, name.length + 1, name.length, ...Buffer.from(name)]);
  return Buffer.concat([module.subarray(0, HEADER_BYTES), section, module.subarray(HEADER_BYTES)]);
}
