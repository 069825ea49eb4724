import { InputError } from "../errors.js";
import { findNamedCurve } from "../input/constants.js";
import { readNumber } from "../input/expression.js";
import type { Host } from "../input/host.js";
import { abs } from "../math/bits.js";
import type { MulJob } from "./job.js";
import type { Multiple, Plan } from "./routine.js";

export function planMul(job: MulJob, host: Host): Plan {
  const curve = findNamedCurve(job.curve);
  if (!curve || curve.form === "montgomery") throw new InputError("curve: not a known curve with points");
  const scalar = readNumber("scalar", job.scalar, { host, modulus: curve.p, secret: job.embedSecret });
  const factor = { exponent: abs(scalar), signed: job.signed ?? true, squareCost: job.squareCost ?? 1 };
  const point: Multiple = { op: "point" };
  const product: Multiple = scalar === 0n ? { op: "sub", a: point, b: point } : { op: "times", a: point, factor };
  const multiple: Multiple = scalar < 0n ? { op: "negate", a: product } : product;
  return { routine: { kind: "curve", curve, backend: "generic", scalar, multiple }, main: factor };
}
