// Powers modulo a number that comes at run time, from bigint to bigint.
import { createRequire } from "node:module";
import { pow } from "@noble/curves/abstract/modular.js";
import { draw, load, type Race, race, random, type Section } from "../race.js";

const SIZES: readonly number[] = [64, 128, 160, 256, 400, 512, 1024, 2048, 4096, 8192];

type Input = readonly [x: bigint, e: bigint, m: bigint];

/** By hex text, which is GMP's fastest way from and to a bigint. */
async function gmpPower(): Promise<(input: Input) => bigint> {
  const { binding: gmp } = await createRequire(import.meta.url)("gmp-wasm").init();
  const [out, ...numbers] = draw(() => gmp.mpz_t(), 4);
  for (const number of [out, ...numbers]) gmp.mpz_init(number);
  return (input) => {
    for (const [i, value] of input.entries()) gmp.mpz_set_string(numbers[i], value.toString(16), 16);
    gmp.mpz_powm(out, ...numbers);
    return BigInt(`0x${gmp.mpz_to_string(out, 16)}`);
  };
}

export async function moduli(): Promise<Section[]> {
  const fixed = await load<{ f(x: bigint, m: bigint): bigint; fWith(m: bigint): (x: bigint) => bigint }>({
    job: "pow",
    exponent: 65_537,
    modulusBits: 8192,
  });
  const any = await load<{ f(...input: Input): bigint }>({ job: "pow", modulusBits: 8192 });
  const quick = await load<typeof any>({ job: "pow", modulusBits: 8192, variableTime: true });
  const peers = { noble: (input: Input) => pow(...input), gmp: await gmpPower() };
  const [prepared, fresh, full, atRunTime]: Race[][] = [[], [], [], []];
  for (const bits of SIZES) {
    const top = 1n << BigInt(bits - 1);
    const inputs = draw(
      (): Input => [random.bigintBelow(top), top + random.bigintBelow(top), (top + random.bigintBelow(top)) | 1n],
      bits > 2048 ? 2 : 16,
    );
    const short = inputs.map(([x, , m]): Input => [x, 65_537n, m]);
    const modulus = inputs[0][2];
    const withModulus = fixed.fWith(modulus);
    prepared.push(
      race(
        `${bits} bits`,
        short.map(([x, e]): Input => [x, e, modulus]),
        ([x]) => withModulus(x),
        peers,
      ),
    );
    fresh.push(race(`${bits} bits`, short, ([x, , m]) => fixed.f(x, m), peers));
    full.push(race(`${bits} bits`, inputs, (input) => any.f(...input), peers));
    if (bits !== 4096) continue;
    atRunTime.push(
      race("4096 bits", short, (input) => any.f(...input), peers),
      race("4096 bits, --variable-time", short, (input) => quick.f(...input), peers),
    );
  }
  return [
    { title: "x^65537 through fWith", races: prepared },
    { title: "x^65537, with a new modulus in each call", races: fresh },
    { title: "A full-size power, with a new modulus in each call", races: full },
    { title: "A short exponent at run time: e = 65537", races: atRunTime },
  ];
}
