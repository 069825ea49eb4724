// Writes the functions of an RSA or Diffie-Hellman key.
import type { CurveRoutine, FieldDhRoutine, Power, RsaPrivateRoutine, SqrtRoutine } from "../job/routine.js";
import { bitLength, byteLength } from "../math/bits.js";
import { compileMultiple } from "../program/compile.js";
import { writeCore } from "./curve.js";
import { CurveUnit } from "./curve-unit.js";
import { type Context, powerView, type Summary } from "./power.js";
import { writeSqrt } from "./sqrt.js";
import { describeCost, POINTS } from "./statements.js";

export async function writeRsaPublic(power: Power, context: Context): Promise<Summary> {
  const view = await powerView(power, "x", context);
  context.writer.addFunction("rsa-public", { name: context.name, power: view, bits: bitLength(power.modulus) });
  writeBytesForm(power.modulus, context);
  return view;
}

export async function writeRsaPrivate(
  { blinding, publicPower, parts }: RsaPrivateRoutine,
  context: Context,
): Promise<Summary> {
  const n = publicPower.modulus;
  const blind = await helperFor(blinding, "Blind", "x^(e - 1) mod n", context);
  const encrypt = await helperFor(publicPower, "Public", "x^e mod n", context);
  const halves = [];
  for (const [index, { power, factor }] of parts.entries()) {
    const prime = `p${index + 1}`;
    halves.push({
      ...(await helperFor(power, `Mod${prime.toUpperCase()}`, `x^-d mod ${prime}`, context)),
      prime,
      value: power.modulus,
      factor,
    });
  }
  context.writer.addFunction("rsa-private", {
    name: context.name,
    n,
    e: publicPower.exponent,
    bits: bitLength(n),
    length: byteLength(n),
    blind,
    encrypt,
    halves,
  });
  writeBytesForm(n, context);
  for (const helper of [blind, ...halves, encrypt]) context.writer.addFunction("power-helper", helper);
  return halves[0].power;
}

export async function writeFieldDh({ power, membership }: FieldDhRoutine, context: Context): Promise<Summary> {
  const view = await powerView(power, "y", context);
  const orderCheck = typeof membership === "object" && (await helperFor(membership, "ToOrder", "x^q mod p", context));
  context.writer.addFunction("dh-field", {
    name: context.name,
    power: view,
    bits: bitLength(power.modulus),
    orderCheck,
    checksSquare: membership === "square",
  });
  writeBytesForm(power.modulus, context);
  if (orderCheck) context.writer.addFunction("power-helper", orderCheck);
  return view;
}

export async function writeCurveDh(
  product: CurveRoutine,
  decompression: SqrtRoutine,
  context: Context,
): Promise<Summary> {
  const { writer, name } = context;
  const { p, a, b, name: curveName } = product.curve;
  const program = await compileMultiple(product, context.findChain);
  const [core, sqrt] = ["Chain", "Sqrt"].map((suffix) => writer.identifiers.fresh(name + suffix));
  const invert = await CurveUnit.for(product, writer).inverter(product, context);
  const [length, cost] = [byteLength(p), describeCost(program, POINTS)];
  writer.addFunction("dh-curve", {
    name,
    curveName,
    p,
    a: a[0],
    b: b[0],
    length,
    compressed: length + 1,
    uncompressed: 2 * length + 1,
    core,
    sqrt,
    invert,
    cost,
  });
  writeCore(product, program, core, context);
  await writeSqrt(
    decompression,
    { exported: false, failure: "the point is not on the curve" },
    { ...context, name: sqrt },
  );
  return { backend: product.backend, cost };
}

async function helperFor(
  power: Power,
  suffix: string,
  equation: string,
  context: Context,
): Promise<{ name: string; equation: string; power: Summary }> {
  return {
    name: context.writer.identifiers.fresh(context.name + suffix),
    equation,
    power: await powerView(power, "x", context),
  };
}

function writeBytesForm(modulus: bigint, { writer, name }: Context): void {
  // The parameter must not hide the function that it is passed to.
  writer.addFunction("bytes-form", {
    name,
    parameter: name === "bytes" ? "input" : "bytes",
    length: byteLength(modulus),
  });
}
