// Builders for multiples of the input point.
import type { Problem } from "../search/method.js";
import type { Multiple } from "./routine.js";

export const POINT: Multiple = { op: "point" };

export function times(factor: Problem, a: Multiple): Multiple {
  return { op: "times", factor, a };
}

export function add(a: Multiple, b: Multiple): Multiple {
  return { op: "add", a, b };
}

export function sub(a: Multiple, b: Multiple): Multiple {
  return { op: "sub", a, b };
}

export function negate(a: Multiple): Multiple {
  return { op: "negate", a };
}

export function double(a: Multiple): Multiple {
  return { op: "double", a };
}

export function map(a: Multiple): Multiple {
  return { op: "map", a };
}
