import { InputError } from "../errors.js";
import { type Numeric, readNumber } from "./expression.js";
import { findGroup, GROUP_NAMES } from "./groups.js";
import type { Host } from "./host.js";
import { quote, suggestOrList } from "./names.js";
import { isKnownOrTestedPrime } from "./prime.js";

/** A group's prime, from its name or as a number. */
export function readSafePrime(group: Numeric, host: Host): bigint {
  const isName = typeof group === "string" && /^[a-z][\w -]*$/i.test(group);
  const p = isName ? findGroup(group)?.p : readNumber("group", group, { host });
  if (p === undefined)
    throw new InputError(`group: ${quote(String(group))} is unknown; ${suggestOrList(String(group), GROUP_NAMES)}`);
  if (p < 7n || !isKnownOrTestedPrime(p) || !isKnownOrTestedPrime(p >> 1n)) {
    throw new InputError("group: it is not a safe prime p = 2q + 1 with q an odd prime");
  }
  return p;
}
