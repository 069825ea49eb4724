// The WebAssembly libraries that we race, set up to do the same work as we do.
import { createRequire } from "node:module";
import type * as Mcl from "mcl-wasm";
import { engine } from "ox/wasm/Secp256k1";

const require = createRequire(import.meta.url);

export type PairingName = "bls12-381" | "bn254";

/** mcl holds one curve for each loaded copy. */
export async function loadMcl(curve: PairingName): Promise<typeof Mcl> {
  for (const file of Object.keys(require.cache)) if (file.includes("mcl-wasm")) delete require.cache[file];
  const mcl: typeof Mcl = require("mcl-wasm");
  await mcl.init(curve === "bn254" ? mcl.BN_SNARK1 : mcl.BLS12_381);
  if (curve === "bls12-381") {
    mcl.setETHserialization(true);
    mcl.setMapToMode(mcl.IRTF);
  }
  mcl.verifyOrderG1(true);
  mcl.verifyOrderG2(true);
  return mcl;
}

/** By hex text, which is mcl's fastest way from and to a bigint. */
export function toMcl<T extends { setStr(text: string, base: number): void }>(object: T, ...values: bigint[]): T {
  object.setStr(values.map((value) => value.toString(16)).join(" "), 16);
  return object;
}

export function fromMcl(object: { getStr(base: number): string }): bigint {
  return BigInt(`0x${object.getStr(16)}`);
}

/** libsecp256k1, on bytes. */
export const ox: Awaited<ReturnType<typeof engine>> = await engine();

export async function loadSodium(): Promise<typeof import("libsodium-wrappers-sumo").default> {
  const sodium = require("libsodium-wrappers-sumo");
  await sodium.ready;
  return sodium;
}

export async function loadFfjavascript(
  curve: PairingName = "bls12-381",
): Promise<{ F1: FfField; G1: FfGroup; G2: FfGroup }> {
  return require("ffjavascript")[curve === "bn254" ? "buildBn128" : "buildBls12381"](true);
}

interface FfField {
  e(value: bigint): Uint8Array;
  inv(a: Uint8Array): Uint8Array;
  exp(a: Uint8Array, exponent: bigint): Uint8Array;
  sqrt(a: Uint8Array): Uint8Array;
  toObject(a: Uint8Array): bigint;
}

interface FfGroup {
  readonly prefix: string;
  readonly tm: {
    setBuff(at: number, bytes: Uint8Array): void;
    instance: { exports: Record<string, (at: number) => number> };
  };
  readonly pOp1: number;
  fromObject(coordinates: unknown[]): Uint8Array;
  toObject(point: Uint8Array): unknown[];
  toAffine(point: Uint8Array): Uint8Array;
  multiExpAffine(points: Uint8Array, scalars: Uint8Array): Promise<Uint8Array>;
  timesScalar(point: Uint8Array, scalar: bigint): Uint8Array;
}

/** GMP's own functions, on numbers that are already in its memory. */
export async function loadGmp(): Promise<{
  number(value: bigint): number;
  read(number: number): bigint;
  readonly binding: Record<string, (...numbers: number[]) => number>;
}> {
  const { binding } = await require("gmp-wasm").init();
  return {
    binding,
    number(value) {
      const number = binding.mpz_t();
      binding.mpz_init_set_str(number, binding.malloc_cstr(value.toString(16)), 16);
      return number;
    },
    read: (number) => BigInt(`0x${binding.mpz_to_string(number, 16)}`),
  };
}
