// Proves a kernel from its bytes and its contract, and says what it has proven and what it has not.

import { bitLength } from "../math/bits.js";
import { CLAIMS, type Claim, demand, ProofError } from "./claims.js";
import type { Contract } from "./contract.js";
import { decode, type Routine } from "./decode.js";
import { proveDivisionSteps, proveModulusOfSteps, stepsNeeded } from "./divsteps.js";
import { PUBLIC, proveFlow, SECRET, ZERO } from "./flow.js";
import { Arithmetic, PRODUCTS, proveEnter, proveFormula, proveLeave, proveSetter } from "./formulas.js";
import { proveLookUp } from "./look-up.js";
import { Pointer } from "./machine.js";
import { proveRanges } from "./ranges.js";
import { type Kernel, Run } from "./run.js";
import { proveFootprint, proveWipe } from "./wipe.js";

export interface Proof {
  readonly proven: readonly { readonly claim: Claim; readonly text: string }[];
  /** What is left to tests. */
  readonly tested: readonly string[];
  /** The first claim that could not be proven. Nothing else is then listed. */
  readonly failure?: { readonly claim: Claim; readonly function: string; readonly cause: string };
}

/** Terms grow with the square of a modulus's size. Above this, a looped kernel gets the proof by ranges alone. */
export const MOST_BITS_FOR_TERMS: number = 4096;

/** Each export that is no formula, with its parameters. A star marks one that is secret. */
const PARAMETERS: Readonly<Record<string, string>> = {
  mul: "out a b",
  sqr: "out a times",
  enter: "out",
  leave: "a",
  setSize: "bits",
  setModulus: "",
  setInverse: "",
  setRadixSquared: "",
  lookUp: "out table count width index*",
  invert: "variableTime",
  jacobi: "variableTime",
  wipe: "",
  room: "count",
  addressOf: "register",
};

export function prove(bytes: Uint8Array, contract: Contract): Proof {
  const prover = new Prover(contract);
  try {
    prover.prove(bytes);
    const proven = prover.proven.toSorted((a, b) => CLAIMS.indexOf(a.claim) - CLAIMS.indexOf(b.claim));
    return { proven, tested: prover.tested };
  } catch (error) {
    // Code that the engine would refuse can trip the prover too. That is no proof either.
    const { claim, message } =
      error instanceof ProofError ? error : { claim: "form" as const, message: "the prover cannot follow it" };
    return { proven: [], tested: [], failure: { claim, function: prover.current, cause: message } };
  }
}

class Prover {
  readonly proven: { claim: Claim; text: string }[] = [];
  readonly tested: string[] = [];
  current: string = "the module";
  private readonly contract: Contract;
  private kernel: Kernel = undefined as never;

  constructor(contract: Contract) {
    this.contract = contract;
  }

  /** Proves an export, if the kernel has it. */
  private each(names: readonly string[], prove: (routine: Routine, name: string) => void): void {
    for (const name of names) {
      const routine = this.kernel.program.exports.get(name);
      if (!routine) continue;
      this.current = name;
      prove(routine, name);
    }
    this.current = "the module";
  }

  private say(claim: Claim, text: string): void {
    this.proven.push({ claim, text });
  }

  prove(bytes: Uint8Array): void {
    const { contract } = this;
    const program = decode(bytes);
    this.kernel = { program, contract, footprint: { assumed: new Set(), changed: new Set() } };
    const formulas = Object.keys(contract.formulas);
    const setters = contract.takesModulus ? ["setSize", "setModulus", "setRadixSquared"] : [];
    for (const name of [...(contract.registers ? ["mul", "sqr", "enter", "leave", ...setters] : []), ...formulas])
      demand(program.exports.has(name), "form", `it lacks ${name}`);
    this.each([...program.exports.keys()], (_, name) => {
      const isKnown = Object.hasOwn(PARAMETERS, name) ? !formulas.includes(name) : formulas.includes(name);
      const fitsKind = name.startsWith("set")
        ? contract.takesModulus
        : contract.registers || /^(?:invert|jacobi|wipe)$/.test(name);
      demand(isKnown && fitsKind, "form", "the contract says nothing of it");
    });
    this.flow();
    this.divisionSteps();
    if (
      contract.registers?.kind === "unrolled" ||
      (contract.registers && !contract.takesModulus && bitLength(contract.modulus) <= MOST_BITS_FOR_TERMS)
    )
      this.onTerms();
    else if (contract.registers) this.onRanges();
    else if (contract.takesModulus) this.settersOfSteps();
    this.each(["room"], () => this.tested.push("`room`, which grows the memory for sums of many multiples"));
    proveFootprint(this.kernel);
    this.each(["wipe"], (routine) => {
      proveWipe(this.kernel, routine);
      this.say(
        "wipe",
        "`wipe` clears the buffer, every register that holds no table, and all else that a call leaves changed",
      );
    });
  }

  private flow(): void {
    const { program, contract } = this.kernel;
    const [known, guarded]: [Map<string, number>, string[]] = [new Map(), []];
    this.each([...program.exports.keys()], (routine, name) => {
      const { parameters = PARAMETERS[name], equations = "" } = Object.hasOwn(contract.formulas, name)
        ? contract.formulas[name]
        : {};
      const isFlag = (parameter: string): boolean =>
        equations !== "" && parameter !== "times" && !equations.includes(`${parameter}.`);
      const levels = parameters
        .split(" ")
        .map((parameter) =>
          parameter === "variableTime" ? ZERO : parameter.endsWith("*") || isFlag(parameter) ? SECRET : PUBLIC,
        );
      const mayDecline = equations.includes("return=") && /\.\d+=/.test(equations);
      if (mayDecline) guarded.push(`\`${name}\``);
      proveFlow(program, routine, levels.slice(0, routine.parameters), mayDecline, known);
    });
    const but = guarded.length > 0 ? `, but for the test by which ${guarded.join(" and ")} may decline` : "";
    this.say(
      "flow",
      `no branch, address or count of a loop depends on a register, the buffer, a flag or an index${but}`,
    );
  }

  private onTerms(): void {
    const { kernel, contract } = this;
    const arithmetic = new Arithmetic(kernel);
    const formulas = { ...PRODUCTS, ...contract.formulas };
    this.each(Object.keys(formulas), (routine, name) => proveFormula(arithmetic, routine, formulas[name]));
    this.each(["enter"], (routine) => proveEnter(arithmetic, routine));
    this.each(["leave"], (routine) => proveLeave(arithmetic, routine));
    this.each(["setModulus", "setRadixSquared"], (routine, name) =>
      proveSetter(arithmetic, routine, name === "setModulus" ? "modulus" : "radixSquared"),
    );
    this.givesSize(["setSize", "setInverse"], contract.registers?.radixBits, "R");
    this.say(
      "range",
      "from registers within the bounds, no word overflows, no address leaves its place, and each result is within the bounds again, also in an operand's place",
    );
    const count = Object.keys(contract.formulas).length;
    const products = `\`mul\` gives a b and \`sqr\` gives a^(2^times) modulo m${count > 0 ? `, and each of ${count} formulas gives the polynomials and exact tests for zero that its contract states` : ""}`;
    this.say("arithmetic", products);
    this.say(
      "arithmetic",
      contract.takesModulus
        ? "`enter` keeps the value"
        : "`enter` and `leave` keep the value, and `leave` gives the least one",
    );
    if (contract.takesModulus)
      this.tested.push(
        "the value that `leave` gives",
        "that `setModulus` finds -1 / m, which the products take as given",
      );
    this.lookUp(contract.registers?.stride ?? 0);
  }

  private onRanges(): void {
    const strides = new Set<number>();
    proveRanges(this.kernel, (prove, stride, globals) => {
      this.each(["setModulus", "setInverse", "setRadixSquared", "mul", "sqr", "enter", "leave"], (routine, name) =>
        prove(routine, PARAMETERS[name]),
      );
      if (!strides.has(stride)) this.lookUp(stride, globals, strides.size > 0);
      strides.add(stride);
      this.current = "setSize";
    });
    this.current = "the module";
    this.say(
      "range",
      `${this.contract.takesModulus ? "at every size, " : ""}no word or lane overflows, no address leaves its area, and each limb of a result is within its bounds again`,
    );
    this.tested.push("the values that `mul`, `sqr`, `enter` and `leave` give");
  }

  private settersOfSteps(): void {
    this.each(["setModulus"], (routine) => proveModulusOfSteps(this.kernel, routine));
    this.givesSize(
      ["setSize", "setInverse", "setRadixSquared"],
      bitLength(this.contract.modulus),
      "the largest modulus",
    );
    this.tested.push(
      "that `setModulus` finds 1 / m mod 2^30, which the division steps take as given",
      "the last correction of `invert`, which brings d into [0, m), or gives 0",
    );
  }

  /** In a kernel of one size, these exports may only say that size, and store nothing. */
  private givesSize(names: readonly string[], wanted: number | undefined, of: string): void {
    this.each(names, (routine) => {
      const run = new Run(this.kernel);
      const [bits] = run.machine.run(routine, [run.unknown(32)]);
      demand(bits === wanted && run.memory.stored.size === 0, "arithmetic", `it does not give the size of ${of}`);
    });
  }

  /** The functions that need only the distance from one register to the next. */
  private lookUp(stride: number, globals?: readonly number[], isSaid: boolean = false): void {
    this.each(["addressOf"], (routine) => {
      const [address] = new Run(this.kernel, globals).machine.run(routine, [new Pointer("r")]);
      demand(
        address instanceof Pointer && address.scale === stride && address.offset === this.contract.registers?.origin,
        "range",
        "it gives another address",
      );
    });
    this.each(["lookUp"], (routine) => {
      proveLookUp(this.kernel, routine, stride, globals);
      if (!isSaid)
        this.say("arithmetic", "`lookUp` reads all of its table and nothing else, and copies the entry at the index");
    });
  }

  private divisionSteps(): void {
    this.each(["invert", "jacobi"], (routine, name) => {
      const steps = proveDivisionSteps(this.kernel, routine, name === "invert");
      this.say(
        "steps",
        `\`${name}\` takes ${steps} division steps, and the published bound asks for ${stepsNeeded(this.contract.modulus)}`,
      );
      const result = this.contract.takesModulus ? "d is 1 / x or its negative" : "it gives 1 / x";
      const outcome = name === "invert" ? `so by the lemma ${result}` : "on f and g";
      this.say("arithmetic", `each batch of \`${name}\` is 30 exact division steps with no overflow, ${outcome}`);
      if (name === "jacobi") this.tested.push("the count of sign changes that gives the symbol of `jacobi`");
      if (JSON.stringify(routine.body, ["op", "body", "otherwise"]).includes('"ctz"'))
        this.tested.push(`the shorter way that \`${name}\` takes for public inputs, with variable time`);
    });
  }
}
