import type Handlebars from "handlebars";
import type { Chain } from "../chain/chain.js";
import type { WideKernel } from "../check/run.js";
import { constantName } from "../input/constants.js";
import { kebabCase } from "../input/letter-case.js";
import { literal } from "../math/notation.js";
import type { Problem } from "../search/method.js";
import { wrapComments } from "./comments.js";
import { Exports } from "./exports.js";
import { Identifiers } from "./identifiers.js";
import { FIELD_USES, OPERATION_FILES } from "./operations.js";
import { declareWithSizes, fetchOperations, type OnKernelView, type Provider } from "./provider.js";
import type { TemplateHelpers } from "./strict-names.js";
import { renderTemplate, requireTemplate } from "./templates.js";

export const WASM_FORMS = ["inline", "import", "import-module"] as const;

/** How a function's kernels reach it. */
export interface Delivery {
  /** `read` is for a module that only Node runs: it reads its kernels' files. */
  readonly wasm: (typeof WASM_FORMS)[number] | "read";
  readonly fallback: boolean;
  /** Whether they are also written out as text. */
  readonly wat: boolean;
  /** Whether each has a twin in wide arithmetic. */
  readonly wide: boolean;
}

/** A kernel or its text, in a file of its own beside the module. */
export interface Asset {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** What is needed to write one job's functions. */
export interface Context {
  readonly module: ModuleWriter;
  readonly name: string;
  /** Comments leave a secret's value out. */
  readonly secret: boolean;
  readonly delivery: Delivery;
  /** Which of a file's keys the job is for. */
  readonly key: string | undefined;
  /** The chain that was found for one of the plan's problems. */
  chainFor(problem: Problem): Chain;
}

/** What a function costs and what runs it. */
export interface Summary {
  readonly backend: string;
  readonly cost: string;
  /** What else the user might like to know. */
  readonly hint?: string;
}

/** Arithmetic that several functions share. It is written last, when all their needs are known. */
export interface Unit {
  render(): string | Promise<string>;
}

interface SupportView {
  readonly name: string;
  /** The field operations that any function of the module calls. */
  readonly uses: Readonly<Record<string, boolean>>;
  readonly hasAdvice: boolean;
}

/** Collects one module's text: constants, exported functions, their helpers, their arithmetic, and support for all. */
export class ModuleWriter {
  readonly identifiers: Identifiers = new Identifiers();
  readonly exports: Exports = new Exports(this.identifiers);
  readonly fileNames: Identifiers = new Identifiers();
  readonly uses: Record<string, boolean> = Object.fromEntries(FIELD_USES.map((use) => [use, false]));
  /** The name that each helper got, by the one that it asked for. */
  readonly helperNames: Map<string, string> = new Map();
  readonly assets: Asset[] = [];
  readonly wideKernels: WideKernel[] = [];
  readonly unitsWithSecrets: Set<{ onKernel(): OnKernelView }> = new Set();
  /** What the user should hear of how an option was met. */
  readonly remarks: string[] = [];
  /** Whether people call its functions. Only then do its errors name flags, and can it be asked about the fallback. */
  isForPeople: boolean = true;
  private readonly stem: string;
  private readonly header: readonly string[];
  private readonly imports: string[] = [];
  private readonly constants: Map<bigint, string> = new Map();
  private readonly exported: string[] = [];
  private readonly helpers: string[] = [];
  private readonly units: Map<string, Unit> = new Map();
  private readonly shared: Map<string, string> = new Map();
  private readonly support: Map<string, string> = new Map();

  /** `stem` is what the path of each asset starts with, and `header` what a text among them does. */
  constructor(stem: string, header: readonly string[]) {
    this.header = header;
    this.stem = stem;
  }

  /** Returns an expression for the kernel in the file. */
  addAsset(unit: string, bytes: Uint8Array, form: Delivery["wasm"]): string {
    const path = `${this.stem}.${unit}.wasm`;
    this.assets.push({ name: path.replace(/^.*\//, ""), bytes });
    if (form === "read") return `${this.use("readKernel")}(${JSON.stringify(path)})`;
    const name = this.identifiers.fresh(`${unit}Module`);
    const query = form === "import" ? "" : "?module";
    // Whether a .wasm file has types depends on the user's set-up, so the error may or may not be there.
    this.imports.push(
      `// eslint-disable-next-line\n// @ts-ignore\nimport ${name} from ${JSON.stringify(path + query)};`,
    );
    return name;
  }

  addListing(unit: string, text: string): void {
    const header = [...this.header, "", "This text assembles to the bytes of the kernel.", ""];
    const bytes = Buffer.from(header.map((line) => `${`;; ${line}`.trimEnd()}\n`).join("") + text);
    this.assets.push({ name: `${this.stem.replace(/^.*\//, "")}.${unit}.wat`, bytes });
  }

  add<View>(template: string, view: View & { name?: string }): void {
    this.exported.push(this.render(template, view));
  }

  /** Writes a function that a job would export, for this module's own use. Returns its name. */
  addPrivate<View>(wanted: string, template: string, view: View): string {
    const name = this.identifiers.fresh(wanted);
    this.exports.withheld.add(name);
    this.helpers.push(this.render(template, { ...view, name }));
    return name;
  }

  /** Writes a function that is not exported, and returns its name: `wanted`, if that is free. */
  addHelper<View>(wanted: string, template: string, view: View): string {
    const name = this.identifiers.fresh(wanted);
    const [alias, original] = [...this.exports.aliases].find(([declared]) => wanted.startsWith(declared)) ?? ["", ""];
    this.helperNames.set(original + wanted.slice(alias.length), name);
    // It goes before the helpers that it brings in itself.
    const place = this.helpers.push("") - 1;
    this.helpers[place] = this.render(template, { ...view, name });
    return name;
  }

  /** As `addHelper`, but once for all that give the same `owner` and view. */
  shareHelper<View>(owner: Provider, wanted: string, template: string, view: View): string {
    const plain = (_: string, value: unknown): unknown =>
      typeof value === "bigint" ? `${value}` : ((value as Provider)?.name ?? value);
    const key = [owner.name, template, JSON.stringify(view, plain)].join();
    return this.once(key, () => this.addHelper(wanted, template, view));
  }

  /** The name that `write` gave the first time for this key. */
  once(key: string, write: () => string): string {
    if (!this.shared.has(key)) this.shared.set(key, write());
    return this.shared.get(key) as string;
  }

  /** The name of a constant: its own if it is a known one, or else `role`. */
  constant(value: bigint, role: string): string {
    if (!this.constants.has(value)) this.constants.set(value, this.identifiers.fresh(constantName(value) ?? role));
    return this.constants.get(value) as string;
  }

  unit<T extends Unit>(key: string, create: () => T): T {
    if (!this.units.has(key)) this.units.set(key, create());
    return this.units.get(key) as T;
  }

  /** Includes `templates/support/<support>.hbs` once, and returns the name it declares. Types are capitalised. */
  use(support: string): string {
    if (!this.support.has(support)) {
      requireTemplate(supportPath(support));
      this.support.set(support, this.identifiers.fresh(support));
    }
    return this.support.get(support) as string;
  }

  render<View>(template: string, view: View): string {
    return wrapComments(renderTemplate(template, view, this.templateHelpers)).replace(/^ +$/gm, "");
  }

  /** A default export can clash with no name of the user's. */
  addSecretsQuestion(): void {
    if (!this.isForPeople || this.unitsWithSecrets.size === 0) return;
    const units = [...this.unitsWithSecrets].map((unit) => unit.onKernel());
    const view = {
      name: this.identifiers.fresh("isOnKernel"),
      condition: units.map(({ name }) => `${name}().isKernel`).join(" && "),
      // The one with the highest limit comes first, and refuses a modulus that none takes.
      takingModulus: units.filter(({ prepare }) => prepare).sort((a, b) => (b.modulusBits ?? 0) - (a.modulusBits ?? 0)),
    };
    this.exported.push(this.render("units/is-on-kernel", view));
  }

  async finish(): Promise<string> {
    const texts: string[] = [];
    // A unit rests on those made before it, and may still ask them for more.
    for (const unit of [...this.units.values()].reverse()) texts.push(await unit.render());
    for (const [support, name] of this.support)
      texts.push(
        this.render<SupportView>(supportPath(support), { name, uses: this.uses, hasAdvice: this.isForPeople }),
      );
    const constants = [...this.constants].map(([value, name]) => `const ${name} = ${literal(value)};`).join("\n");
    const renamed = [...this.exports.aliases].map(([alias, name]) => `export { ${alias} as ${name} };`).join("\n");
    const sections = [this.imports.join("\n"), constants, ...this.exported, renamed, ...this.helpers, ...texts];
    return `${sections.filter((text) => text !== "").join("\n\n")}\n`;
  }

  /** See "Templates" in docs/architecture.md. */
  private readonly templateHelpers: TemplateHelpers = {
    use: (support: string) => this.use(support),
    constant: (value: bigint, role: string) => this.constant(value, role),
    piece: (path: string) => (view: object) => `${renderTemplate(path, view, this.templateHelpers)}\n`,
    sibling: (owner: string, suffix: string) => this.once(owner + suffix, () => this.identifiers.fresh(owner + suffix)),
    operations: (wanted: string) => {
      const files = OPERATION_FILES.filter((file) => this.uses[file]);
      const texts = files.map((file) => this.render(`operations/${kebabCase(file)}`, { uses: this.uses, wanted }));
      // Two operations may call one function of the kernel.
      return [...new Set(texts)].filter(Boolean).flatMap((text) => text.split("\n"));
    },
    section(this: { wanted: string }, name: string, { fn, inverse }: Handlebars.HelperOptions): string {
      return (name === this.wanted ? fn : inverse)(this);
    },
    ...this.exports.templateHelpers,
    operation: (provider: Provider, name: string) => provider.provide(name) && `${provider.name}().${name}`,
    shared: (provider: Required<Provider>, name: string) => provider.sharedHelper(name),
    registers: (provider: Provider, names: string, { hash }: Handlebars.HelperOptions) =>
      declareWithSizes(
        provider,
        names.split(" ").map((name) => [name, hash[name] ?? 1]),
      ),
    table: (provider: Provider, name: string, count: number) => declareWithSizes(provider, [[name, count]], true),
    wiping(
      this: unknown,
      field: { wipedAfter(statements: string, cleanUp?: string): string } | undefined,
      isSecret: unknown,
      { fn, hash }: Handlebars.HelperOptions,
    ): string {
      return field && isSecret ? field.wipedAfter(fn(this), hash.andCall) : fn(this);
    },
    using(this: unknown, ...args: unknown[]): string {
      const body = (args.pop() as Handlebars.HelperOptions).fn(this);
      const [indent] = /^ */.exec(body) as RegExpExecArray;
      const fetches = fetchOperations(args as Provider[], body).map((line) => `${indent}${line}\n`);
      return fetches.join("") + body;
    },
  };
}

function supportPath(support: string): string {
  return `support/${/^[A-Z]/.test(support) ? "types/" : ""}${kebabCase(support)}`;
}
