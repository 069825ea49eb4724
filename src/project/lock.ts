// powsmith.lock.json pins each public chain, so that neither time nor a new release changes the generated code. The
// configs of one folder share it.

import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Chain } from "../chain/chain.js";
import { stepsToCompact } from "../chain/compact.js";
import { decodeText } from "../input/text.js";
import { MAX_LOCK_BYTES } from "../limits.js";
import type { Request } from "../search/together.js";
import { mayHaveSiblings } from "./config.js";
import { exclusively } from "./exclusive.js";
import { fileHost, readLimited, type WarningOption } from "./host.js";
import { keyFor, type LockContent, type Pin, textOf } from "./lock-format.js";
import { type LockMode, type Reading, readLock } from "./lock-read.js";
import { shownPath, withSlashes } from "./paths.js";
import { type OutputFile, writeFiles } from "./write.js";

const EMPTY: LockContent = { unmarked: [], pins: [] };

/** What a build of a whole config writes. */
interface Outputs {
  readonly outputs: readonly string[];
  readonly unmarked: readonly string[];
}

export function lockPathFor(configFile: string): string {
  return join(dirname(configFile), "powsmith.lock.json");
}

/** The lock as one config sees it. */
export class Lock {
  readonly path: string;
  readonly unmarked: readonly string[];
  private readonly configFile: string;
  private readonly options: LockMode & WarningOption;
  private readonly available: Map<string, Pin>;
  private last: { readonly text: string; readonly content: Reading } | undefined;
  private readonly used: Map<string, Pin> = new Map();

  constructor(configFile: string, options: LockMode & WarningOption) {
    this.configFile = configFile;
    this.options = options;
    this.path = lockPathFor(configFile);
    const { unmarked, pins } = this.read() ?? EMPTY;
    const ofThisConfig = pins.filter(({ configs }) => configs.includes(basename(configFile)));
    this.unmarked = unmarked.map(withSlashes);
    this.available = new Map(options.update ? [] : [...pins, ...ofThisConfig].map((pin) => [pin.key, pin]));
  }

  chainFor(request: Request): Chain | undefined {
    const pin = this.available.get(keyFor(request));
    if (pin) this.used.set(pin.key, pin);
    return pin?.chain;
  }

  /** Requests that differ only in a default share an entry, and the first of them fills it. */
  pin(request: Request, chain: Chain): void {
    const key = keyFor(request);
    if (!this.available.has(key))
      this.available.set(key, { key, steps: stepsToCompact(chain.steps), chain, configs: [] });
  }

  /** Writes the files and this run's chains. No other run can change the lock between its reading and its writing. */
  async writeWith(files: readonly OutputFile[], whole?: Outputs): Promise<string[]> {
    if (this.toFiles(whole).length === 0) return writeFiles(files);
    const written = await exclusively(this.path, () => writeFiles([...files, ...this.toFiles(whole)]));
    const repair = this.last?.content.repair;
    if (repair) fileHost(".", this.options).warn(repair);
    return written;
  }

  /**
   * The file with this run's chains in it, or nothing if no chain changes. It reads the file afresh, as another config's run
   * may have written it since. A build of a whole config passes its outputs, and so drops what it no longer uses.
   */
  toFiles(whole?: Outputs): (OutputFile & { isNeeded: boolean })[] {
    const found = this.read();
    const name = basename(this.configFile);
    const { unmarked, pins } = found ?? EMPTY;
    const isOther = (config: string): boolean => config !== name && existsSync(join(dirname(this.path), config));
    const isShared = pins.some(({ configs }) => configs.some(isOther)) || mayHaveSiblings(this.configFile);

    const merged = new Map<string, Pin>();
    for (const pin of pins) {
      const configs = whole ? pin.configs.filter(isOther) : pin.configs;
      if (!whole || configs.length > 0 || (isShared && pin.configs.length === 0))
        merged.set(pin.key + pin.steps, { ...pin, configs });
    }
    for (const pin of this.used.values()) {
      const configs = new Set([...(merged.get(pin.key + pin.steps)?.configs ?? []), name]);
      merged.set(pin.key + pin.steps, { ...pin, configs: isShared ? [...configs] : [] });
    }
    const othersUnmarked = unmarked.filter(
      (output) => !whole || (isShared && !whole.outputs.includes(withSlashes(output))),
    );
    const content = { unmarked: [...othersUnmarked, ...(whole?.unmarked ?? [])], pins: [...merged.values()] };

    const text = textOf(content);
    const before = found?.repair ? undefined : (found ?? EMPTY);
    if (before && textOf(before) === text) return [];
    const unowned = ({ unmarked, pins }: LockContent): string =>
      textOf({ unmarked, pins: pins.map((pin) => ({ ...pin, configs: [] })) });
    return [
      { path: this.path, content: text, secret: false, isNeeded: !before || unowned(before) !== unowned(content) },
    ];
  }

  private read(): Reading | undefined {
    if (!existsSync(this.path)) return undefined;
    const text = decodeText(readLimited(this.path, shownPath(this.path), MAX_LOCK_BYTES));
    if (text !== this.last?.text) this.last = { text, content: readLock(text, this.path, this.options) };
    return this.last.content;
  }
}
