// A check of signatures whose key comes at run time.

import { type BadInput, refusing } from "../../check/refusals.js";
import { mistyped, refused, type Trial, withWrongTypes } from "../../check/trial.js";
import { AnyModulusUnit } from "../../emit/any-modulus-unit.js";
import { byteLength, powerOfTwo, toBigEndian } from "../../math/bits.js";
import { modPow } from "../../math/modular.js";
import type { Random } from "../../math/random.js";
import type { Plan } from "../../plan/definition.js";
import type { ChainOptions } from "../../plan/options.js";
import { anyModulusBackend } from "../../plan/run-time-options.js";
import { anyModulusProblem, trialModuli, writeAnyModulusChain } from "../../routines/any-modulus-power.js";
import { writeAnyModulusWindows } from "../../routines/windows/unsigned-windows.js";
import { hashOf, verifyTrials } from "./padding-trials.js";
import { requireRoom, type Scheme, writePadding } from "./verify.js";

export const USUAL_EXPONENT: bigint = 65_537n;

/** Real keys have short exponents, so the windows are no wider than suits this size. */
export const USUAL_EXPONENT_BITS: number = 256;

export function planAnyPublicKey(scheme: Scheme, modulusBits: number, options: ChainOptions): Plan {
  requireRoom(scheme, modulusBits);
  const backend = anyModulusBackend(options);
  const main = anyModulusProblem(USUAL_EXPONENT, backend, options);
  return {
    exports: ["With"],
    problems: [main],
    main,
    write(context) {
      const { module, name } = context;
      const field = AnyModulusUnit.for(context, { modulusBits, leastBits: scheme.leastBits, backend });
      const { helper, chain } = writeAnyModulusChain(main, field, context);
      const windows = writeAnyModulusWindows(USUAL_EXPONENT_BITS, true, field, context);
      const publicPower = module.addHelper(`${name}Public`, "jobs/rsa/any-public-key-power", {
        field,
        chain: helper,
        windows,
      });
      module.add("jobs/rsa/any-public-key", {
        name,
        scheme,
        field,
        modulusBits,
        publicPower,
        isEncoding: writePadding(scheme, context),
        cost: chain.cost,
      });
      return { backend, cost: chain.cost };
    },
    trials: (name, random) => trials(scheme, modulusBits, name, random),
  };
}

type Prepare = (key: unknown) => (...inputs: readonly unknown[]) => boolean;

function trials(scheme: Scheme, modulusBits: number, base: string, random: Random): Trial[] {
  const name = `${base}With`;
  const moduli = trialModuli(scheme.leastBits, modulusBits, random).filter((n) => n % 2n === 1n);
  const [n] = moduli;
  const withKey = (key: object, { inputs, ...trial }: Trial): Trial => ({
    ...trial,
    name,
    inputs: [],
    through: (prepare: Prepare) => prepare(key)(...inputs),
  });
  // No private key is known, so the padding's check is replaced by one that compares the power with plain bigint's.
  const ofPower = (modulus: bigint, e: bigint): Trial => {
    const s = random.bigintBelow(modulus);
    const inputs = [new Uint8Array(), toBigEndian(s, byteLength(modulus)), hashOf(scheme)];
    const standIns = { [`${base}IsEncoding`]: () => (encoded: bigint) => encoded === modPow(s, e, modulus) };
    return withKey({ n: modulus, e }, { name, inputs, standIns, expected: true, what: `a power by ${e}` });
  };
  const ruledOut = [
    { n: n - 1n, e: 3n },
    { n, e: 4n },
    { n, e: 1n },
    { n, e: n },
  ];
  const badKeys: BadInput[] = [
    ...ruledOut.map((key): BadInput => [key, refused("must be odd")]),
    [{ n: powerOfTwo(scheme.leastBits - 1) - 1n, e: 3n }, refused("too small")],
    [{ n: powerOfTwo(modulusBits) + 1n, e: 3n }, refused("limit")],
    ...[{ n }, { e: 3n }].map((key): BadInput => [key, mistyped("two bigints")]),
  ];
  return [
    ...moduli.flatMap((modulus) => [USUAL_EXPONENT, 3n, 0x1_0000_0001n].map((e) => ofPower(modulus, e))),
    ...withWrongTypes(verifyTrials(scheme, n, base)).map((trial) => withKey({ n, e: USUAL_EXPONENT }, trial)),
    ...refusing(name, [undefined], 0, badKeys),
  ];
}
