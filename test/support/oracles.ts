// Plain computations that share no code with the source.
import fc from "fast-check";

export const residue = (x, m) => ((x % m) + m) % m;

export function power(base, exponent, m) {
  let result = 1n % m;
  for (let square = residue(base, m), rest = exponent; rest > 0n; rest >>= 1n, square = (square * square) % m) {
    if (rest & 1n) result = (result * square) % m;
  }
  return result;
}

export function replaySteps(steps) {
  const elements = [1n];
  for (const { op, a, b } of steps) elements.push(op === "add" ? elements[a] + elements[b] : elements[a] - elements[b]);
  return elements.at(-1);
}

/** Integers of exactly `bits` bits, spread evenly. */
export const ofBits = (bits) => fc.noBias(fc.bigInt({ min: 1n << BigInt(bits - 1), max: (1n << BigInt(bits)) - 1n }));

export const sample = (arbitrary, count) => fc.sample(arbitrary, count);

/** Dense, sparse, run-filled and periodic exponents. */
export const exponents = (mostBits) =>
  fc.oneof(
    fc.integer({ min: 1, max: mostBits }).chain(ofBits),
    fc
      .array(fc.tuple(fc.constantFrom("0", "1", "10", "0011", "111000"), fc.integer({ min: 1, max: 70 })), {
        maxLength: 8,
      })
      .map((runs) => BigInt(`0b${`1${runs.map(([bits, count]) => bits.repeat(count)).join("")}`.slice(0, mostBits)}`)),
  );

export const toBytes = (value, length) =>
  Uint8Array.from(Buffer.from(value.toString(16).padStart(2 * length, "0"), "hex"));
export const fromBytes = (bytes) => BigInt(`0x${Buffer.from(bytes).toString("hex")}`);
