// Short names for the WebAssembly text that loops are made of.

export function get(local: string): string {
  return `(local.get $${local})`;
}

export function set(local: string, value: string): string {
  return `(local.set $${local} ${value})`;
}

export function int(value: number): string {
  return `(i32.const ${value})`;
}

export function plus(a: string, b: number): string {
  return `(i32.add ${a} ${int(b)})`;
}

export function increase(local: string, amount: number): string {
  return set(local, plus(get(local), amount));
}

export function lanes32(value: number): string {
  return `(v128.const i32x4 ${Array(4).fill(value).join(" ")})`;
}

export function lanes16(value: number): string {
  return `(v128.const i16x8 ${Array(8).fill(value).join(" ")})`;
}

export function locals(type: string, names: readonly string[]): string {
  return names.map((name) => `(local $${name} ${type})`).join(" ");
}

/** Runs the body, and again for as long as the condition holds. */
export function doWhile(body: readonly string[], condition: string): string {
  return `(loop\n${body.join("\n")}\n(br_if 0 ${condition}))`;
}

export function lesser(a: string, b: string): string {
  return `(select ${a} ${b} (i32.lt_s ${a} ${b}))`;
}

export function greater(a: string, b: string): string {
  return `(select ${a} ${b} (i32.gt_s ${a} ${b}))`;
}

export function parameters(names: readonly string[]): string {
  return names.map((name) => `(param $${name} i32)`).join(" ");
}

export function long(value: number | bigint): string {
  return `(i64.const ${value})`;
}

/** An i64 instruction, applied from left to right. */
export function i64(instruction: string, ...operands: string[]): string {
  return operands.reduce((left, right) => `(i64.${instruction} ${left} ${right})`);
}

/** `ifSet` where the mask is all ones, and `other` where it is 0, with no branch. */
export function chosenBy(mask: string, ifSet: string, other: string): string {
  return i64("xor", other, i64("and", mask, i64("xor", other, ifSet)));
}

/** Puts a comment on the lines before a function or an instruction. */
export function commented(comment: string | readonly string[], code: string): string {
  return `\n${[comment]
    .flat()
    .map((line) => `;; ${line}\n`)
    .join("")}${code}`;
}

/** The start of a function that is exported under its own name. */
export function exported(name: string): string {
  return `$${name} (export "${name}")`;
}
