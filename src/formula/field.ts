import type { FieldElement } from "../math/curve.js";

/** The operations that formulas are written in. */
export interface Field<T> {
  constant(value: FieldElement): T;
  add(a: T, b: T): T;
  sub(a: T, b: T): T;
  mul(a: T, b: T): T;
  sqr(a: T): T;
  /** Further maps that equations may call by name, such as `conj`. */
  readonly maps: Readonly<Record<string, (a: T) => T>>;
  /** Gives a value the name that it has in the formula's source. */
  label(a: T, name: string): T;
}
