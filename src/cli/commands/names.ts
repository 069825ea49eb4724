import { NAMED_PRIMES } from "../../input/constants.js";
import { GROUP_NAMES } from "../../input/groups.js";
import { NAMED_CURVES } from "../../input/named-curves.js";
import { bitLength } from "../../math/bits.js";
import { describeNumber } from "../../math/notation.js";
import type { Command } from "../command.js";

export const names: Command = {
  name: "names",
  description: "List the curves, groups and primes that powsmith knows",
  options: {},
  example: "names",

  async run(): Promise<number> {
    const curves = NAMED_CURVES.map(({ name, form, p, aliases }) =>
      `  ${name.padEnd(17)}${form.padEnd(13)}${String(bitLength(p)).padStart(3)} bits  ${aliases.join(", ")}`.trimEnd(),
    );
    const lines = [
      "Curves, for --curve. In a number, p256.p is the prime, p256.n the order and p256.h the cofactor.",
      ...curves,
      "\nGroups, for --group. In a number, ffdhe2048.p is the prime, ffdhe2048.q the order and ffdhe2048.g the generator.",
      `  ${GROUP_NAMES.join(", ")}`,
      "\nPrimes, in a number.",
      ...Object.entries(NAMED_PRIMES).map(([name, p]) => `  ${`${name}.p`.padEnd(17)}${describeNumber(p)}`),
    ];
    process.stdout.write(`${lines.join("\n")}\n`);
    return 0;
  },
};
