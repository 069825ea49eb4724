// The arithmetic modulo one number that a module's powers share.
import { buildFieldKernel } from "../kernel/field-kernel.js";
import { type Kernel, transferWords } from "../kernel/wasm.js";
import { bitLength, powerOfTwo } from "../math/bits.js";
import type { ModuleWriter, Unit } from "./module.js";

export interface KernelUnit extends Unit {
  readonly name: string;
  /** Each user raises this to what it needs. */
  registers: number;
}

export function wasmField(writer: ModuleWriter, modulus: bigint): KernelUnit {
  return writer.unit(`wasm ${modulus}`, (): KernelUnit => {
    const name = writer.identifiers.fresh("field");
    const cache = writer.identifiers.fresh(`${name}Cache`);
    return {
      name,
      registers: 1,
      async render(): Promise<string> {
        const kernel = kernelView(await buildFieldKernel(modulus, this.registers), modulus);
        return writer.render("arithmetic/wasm-field", { name, cache, modulus, kernel });
      },
    };
  });
}

export function kernelView({ bytes, description }: Kernel, modulus: bigint): object {
  return { description, base64: Buffer.from(bytes).toString("base64"), bufferBytes: 8 * transferWords(modulus) };
}

/** Below this size a division is as fast as the shifts and masks that would replace it. */
const NARROWEST_FOLD: number = 200;

/**
 * The constants that fold a product modulo 2^bits - offset, where two folds bring it back below 2^(bits + 1). Its
 * operands may exceed that bound by `spareBits` bits between them.
 */
export function foldingFor(modulus: bigint, spareBits: number): object | undefined {
  const bits = bitLength(modulus);
  const offset = powerOfTwo(bits) - modulus;
  if (bits < NARROWEST_FOLD || 2 * bitLength(offset) + spareBits > bits - 3) return undefined;
  return { bits, offset, scaled: offset !== 1n, mask: powerOfTwo(bits) - 1n };
}

export function bigintField(writer: ModuleWriter, modulus: bigint): Unit & { name: string; folds: boolean } {
  return writer.unit(`bigint ${modulus}`, () => {
    const [name, folding] = [writer.identifiers.fresh("field"), foldingFor(modulus, 0)];
    const render = async (): Promise<string> =>
      writer.render(`arithmetic/${folding ? "folding" : "bigint"}-field`, { name, modulus, ...folding });
    return { name, folds: folding !== undefined, render };
  });
}
