// Reads the lock's text, and decides what becomes of a merge conflict or of damage.

import { InputError } from "../errors.js";
import { parseJson } from "../input/json.js";
import { exactSides, sidesOf } from "./conflict.js";
import { contentOf, type LockContent, NEWEST_VERSION } from "./lock-format.js";
import { type Salvage, salvage } from "./lock-salvage.js";
import { shownPath, targetOf } from "./paths.js";

export interface LockMode {
  /** Nothing will be written, so a conflict is refused. */
  readonly check?: boolean;
  /** This config's chains are dropped, and damage is passed over. */
  readonly update?: boolean;
}

export interface Reading extends LockContent {
  /** For a file that must be written anew, what to tell the user once it has been. */
  readonly repair?: string;
}

const MOST_NAMED: number = 5;

/** A newer format is refused in every mode. */
export function readLock(text: string, path: string, { check, update }: LockMode): Reading {
  const shown = shownPath(path);
  const marked = sidesOf(text);
  const sides = marked.length > 1 ? exactSides(targetOf(path), marked) : marked;
  const readings = sides.map(tryReading);
  const [whole] = readings;
  if (sides.length === 1 && !(whole instanceof InputError)) return whole;

  const saved = salvage(sides);
  if (saved.version > NEWEST_VERSION) {
    throw new InputError(
      `${shown} has format version ${saved.version}, from a newer powsmith; this one reads up to ${NEWEST_VERSION}, so upgrade it`,
    );
  }
  const cause = readings.find((side) => side instanceof InputError)?.message;
  if (sides.length > 1) {
    if (check) throw new InputError(`${shown} has a merge conflict; keep both sides' chains with: powsmith generate`);
    const kept = `${shown} had a merge conflict, now resolved from the verified chains of both sides`;
    return { ...saved, repair: [kept, ...lossesOf(saved, cause && "a side was damaged")].join("; ") };
  }
  if (!update)
    throw new InputError(`${shown} is damaged: ${cause}\nRestore it, or search anew with: powsmith generate --update`);
  return { ...saved, repair: lossesOf(saved, `${shown} was damaged (${cause})`).join("; ") };
}

function tryReading(text: string): LockContent | InputError {
  try {
    return contentOf(parseJson(text));
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** Damage may have left no trace of an entry, so it is told even where none is known to be lost. */
function lossesOf({ lost, displaced }: Salvage, damage: string | undefined): string[] {
  const more = lost.length > MOST_NAMED ? ` and ${lost.length - MOST_NAMED} more` : "";
  return [
    displaced > 0 && "where two chains were pinned for one request, the one with fewer steps stays",
    damage,
    lost.length > 0 && `could not keep the chain for ${lost.slice(0, MOST_NAMED).join(", ")}${more}`,
    damage && "a config whose chain is gone searches for it anew, which may change its output",
  ].filter((part) => typeof part === "string");
}
