import { givenScalars } from "../check/numbers.js";
import { type BadInput, badScalarsOrBytes, refusing } from "../check/refusals.js";
import { mistyped, refused, type Trial } from "../check/trial.js";
import { AnyModulusUnit } from "../emit/any-modulus-unit.js";
import { FieldUnit } from "../emit/field-unit.js";
import { InputError } from "../errors.js";
import { NUMERIC } from "../input/expression.js";
import { readGroup } from "../input/group-source.js";
import { readModulus } from "../input/modulus.js";
import { powerOfTwo } from "../math/bits.js";
import { mod, modPow } from "../math/modular.js";
import type { Random } from "../math/random.js";
import { chooseBackend } from "../plan/backend.js";
import type { JobDefinition, Plan } from "../plan/definition.js";
import { BACKEND_OPTIONS } from "../plan/options.js";
import { anyModulusBackend, bitsFor, MODULUS_BITS, WINDOW_OPTIONS } from "../plan/run-time-options.js";
import { badModuli, trialModuli } from "../routines/any-modulus-power.js";
import { timingNote } from "../routines/windows/sizes.js";
import { type WindowedPower, writePowerTable, writeProductOfPowers } from "../routines/windows/unsigned-windows.js";

const MOST_BASES: number = 4096;
const MOST_TABLES: number = 64;

const OPTIONS = {
  modulus: NUMERIC.optional().describe("A number or an expression."),
  group: NUMERIC.optional().describe("Or a group such as ffdhe2048, a safe prime, or a file of parameters."),
  ...MODULUS_BITS,
  ...WINDOW_OPTIONS,
  ...BACKEND_OPTIONS,
} as const;

export const multiPow: JobDefinition<"multi-pow", typeof OPTIONS> = {
  name: "multi-pow",
  description: "Generate a product of powers, such as g^a y^b",
  example: "multi-pow --group ffdhe2048 --bits 256 -o multi-pow.ts",
  options: OPTIONS,
  plan(job, host) {
    const { modulusBits, variableTime } = job;
    if ([job.modulus, job.group, modulusBits].filter((source) => source !== undefined).length !== 1)
      throw new InputError("a product of powers needs just one of `modulus`, `group` and `modulusBits`");
    if (modulusBits !== undefined) {
      const [modulus, bits] = [powerOfTwo(modulusBits) - 1n, job.bits ?? modulusBits];
      return planProduct({ modulus, backend: anyModulusBackend(job), bits, variableTime }, modulusBits);
    }
    const group = job.group === undefined ? undefined : readGroup(job.group, host);
    const modulus = group?.p ?? readModulus(job.modulus as NonNullable<typeof job.modulus>, host);
    const bits = bitsFor(job, group?.q ?? modulus);
    return planProduct({ modulus, backend: chooseBackend(modulus, job), bits, variableTime }, undefined);
  },
};

/** With `modulusBits`, the modulus comes at run time, and `power` has the largest. */
function planProduct(power: WindowedPower, modulusBits: number | undefined): Plan {
  const { backend, bits, variableTime } = power;
  return {
    exports: ["", "With"],
    problems: [],
    write(context) {
      const field = modulusBits ? AnyModulusUnit.for(context, { modulusBits, backend }) : FieldUnit.for(context, power);
      const product = writeProductOfPowers(power, field, context);
      context.module.add("jobs/multi-pow", {
        ...power,
        name: context.name,
        modulusBits,
        field,
        product,
        powerTable: writePowerTable(power, field, context),
        mostBases: MOST_BASES,
        mostTables: MOST_TABLES,
        isSecret: !variableTime,
        timing: timingNote(variableTime, "e"),
      });
      return { backend, cost: product.cost };
    },
    trials(name, random) {
      const moduli = modulusBits ? trialModuli(1, modulusBits, random) : [power.modulus];
      const last = (modulus: bigint): bigint[] => (modulusBits ? [modulus] : []);
      const inputs = [[2n], [3n], ...last(moduli[0])];
      return [
        ...moduli.flatMap((modulus, i) => productTrials(name, modulus, bits, i === 0, last(modulus), random)),
        ...refusing(name, inputs, 0, badBases(MOST_BASES)),
        ...refusing(`${name}With`, [[2n], ...last(moduli[0])], 0, badBases(MOST_TABLES)),
        ...refusing(name, inputs, 1, badExponents(bits)),
        ...(modulusBits ? refusing(name, inputs, 2, badModuli(modulusBits)) : []),
      ];
    },
  };
}

/** Plain bigint takes long for full exponents, so only one modulus gets those, and more bases than share squarings. */
function productTrials(
  name: string,
  modulus: bigint,
  bits: number,
  isThorough: boolean,
  last: readonly bigint[],
  random: Random,
): Trial[] {
  const short = (): ReturnType<typeof givenScalars> => givenScalars(Math.min(bits, 20), random);
  const scalars = isThorough ? [...givenScalars(bits, random).reverse(), ...short(), ...short()] : short().slice(1);
  const bases = scalars.map(() => -random.bigintBelow(modulus << 8n));
  const exponents = scalars.map(([, given]) => given);
  const powers = scalars.map(([e], i) => modPow(bases[i], e, modulus));
  const productOf = (count: number): bigint => powers.slice(0, count).reduce((all, x) => mod(all * x, modulus), 1n);
  const through = (prepare: (...inputs: unknown[]) => (exponents: unknown) => unknown): unknown =>
    prepare(bases.slice(0, 2), ...last)(exponents.slice(0, 2));
  return [
    { name, inputs: [bases, exponents, ...last], expected: productOf(bases.length) },
    { name: `${name}With`, inputs: [], what: "two bases", through, expected: productOf(2) },
  ];
}

function badBases(most: number): BadInput[] {
  return [
    [Array(most + 1).fill(1n), refused("limit")],
    [[1], mistyped("bigints")],
    [new Set([1n]), mistyped("array")],
  ];
}

function badExponents(bits: number): BadInput[] {
  const lists = badScalarsOrBytes(bits).map(([e, refusal]): BadInput => [[e], refusal]);
  return [...lists, [[1n, 1n], refused("one for each base")], [Uint8Array.of(1), mistyped("array")]];
}
