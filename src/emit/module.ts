import { kebabCase } from "../input/names.js";
import { Identifiers } from "./identifiers.js";
import { renderTemplate } from "./templates.js";

/** Arithmetic that several functions share. It is written last, when all their needs are known. */
export interface Unit {
  render(): Promise<string>;
}

/** Collects one module's text: its functions, then their arithmetic, then the support that those refer to. */
export class ModuleWriter {
  readonly identifiers: Identifiers = new Identifiers();
  private readonly functions: string[] = [];
  private readonly units: Map<string, Unit> = new Map();
  private readonly supportNames: Map<string, string> = new Map();
  private readonly supportTexts: string[] = [];

  addFunction(template: string, data: object): void {
    this.functions.push(this.render(`functions/${template}`, data));
  }

  unit<T extends Unit>(key: string, create: () => T): T {
    if (!this.units.has(key)) this.units.set(key, create());
    return this.units.get(key) as T;
  }

  render(template: string, data: object): string {
    return renderTemplate(template, data, (support) => this.use(support));
  }

  /** Includes `templates/support/<support>.hbs` once, and returns the name it declares. Types are capitalised. */
  use(support: string): string {
    const known = this.supportNames.get(support);
    if (known) return known;
    const name = this.identifiers.fresh(support);
    this.supportNames.set(support, name);
    this.supportTexts.push(
      this.render(`support/${/^[A-Z]/.test(support) ? "types/" : ""}${kebabCase(support)}`, { name }),
    );
    return name;
  }

  async finish(): Promise<string> {
    const units: string[] = [];
    for (const unit of this.units.values()) units.push(await unit.render());
    return `${[...this.functions, ...units, ...this.supportTexts].join("\n\n")}\n`;
  }
}
