export function abs(value: bigint): bigint {
  return value < 0n ? -value : value;
}

/** The number of bits in |value|; 0 for 0. */
export function bitLength(value: bigint): number {
  if (value === 0n) return 0;
  const digits = abs(value).toString(16);
  return 4 * (digits.length - 1) + 32 - Math.clz32(Number.parseInt(digits[0], 16));
}

export function byteLength(value: bigint): number {
  return Math.ceil(bitLength(value) / 8);
}

/** The power of two in a nonzero value. */
export function trailingZeros(value: bigint): number {
  return bitLength(value & -value) - 1;
}

export function oddPart(value: bigint): bigint {
  return value >> BigInt(trailingZeros(value));
}

export function powerOfTwo(exponent: number): bigint {
  return 1n << BigInt(exponent);
}

/** The number of one bits in a value that is not negative. */
export function hammingWeight(value: bigint): number {
  const digits = value.toString(16);
  let weight = 0;
  for (let i = 0; i < digits.length; i++) {
    const code = digits.charCodeAt(i);
    const nibble = code < 97 ? code - 48 : code - 87;
    weight += nibble - (nibble >> 1) - (nibble >> 2) - (nibble >> 3);
  }
  return weight;
}

/** The bits of a positive value, least significant first. */
export function toBits(value: bigint): Uint8Array {
  return Uint8Array.from(value.toString(2), Number).reverse();
}

export function toHex(value: bigint): string {
  return `${value < 0n ? "-" : ""}0x${abs(value).toString(16)}`;
}

export function fromBigEndian(bytes: Uint8Array): bigint {
  return BigInt(`0x0${Buffer.from(bytes).toString("hex")}`);
}

export function toBigEndian(value: bigint, length: number): Uint8Array {
  return Uint8Array.from(Buffer.from(value.toString(16).padStart(2 * length, "0"), "hex"));
}

export function range(from: number, to: number): number[] {
  return Array.from({ length: Math.max(0, to - from + 1) }, (_, offset) => from + offset);
}

/** The `count` digits of a constant. The last takes whatever is left. */
export function digitsOf(value: bigint, count: number, width: number, centred: boolean): bigint[] {
  let rest = value;
  return Array.from({ length: count }, (_, index) => {
    if (index === count - 1) return rest;
    const digit = centred ? BigInt.asIntN(width, rest) : BigInt.asUintN(width, rest);
    rest = (rest - digit) >> BigInt(width);
    return digit;
  });
}
