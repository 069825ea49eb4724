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

export function bigintField(writer: ModuleWriter, modulus: bigint): Unit & { name: string; folds: boolean } {
  return writer.unit(`bigint ${modulus}`, () => {
    const name = writer.identifiers.fresh("field");
    const bits = bitLength(modulus);
    const offset = powerOfTwo(bits) - modulus;
    // Two folds bring a product back below 2^(bits + 1) as long as offset^2 < 2^(bits - 3).
    const folds = bits >= NARROWEST_FOLD && 2 * bitLength(offset) <= bits - 3;
    const data = { name, modulus, bits, offset, scaled: offset !== 1n, mask: powerOfTwo(bits) - 1n };
    const render = async (): Promise<string> => writer.render(`arithmetic/${folds ? "folding" : "bigint"}-field`, data);
    return { name, folds, render };
  });
}
