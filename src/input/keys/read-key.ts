// Picks the key that a job is about, from those in a file.

import { InputError, within } from "../../errors.js";
import type { Host } from "../host.js";
import { quote } from "../quoting.js";
import { type Entry, entriesIn, type Unlock } from "./entries.js";
import { type Key, summariseKey } from "./key.js";

export interface KeySource {
  readonly keyFile: string;
  readonly passphraseEnv?: string;
  readonly kid?: string | number;
}

/** `name` tells it from the file's other keys, or is the one that the file gives it. */
export type NamedKey = Key & { readonly name?: string };

const DEFAULT_VARIABLE: string = "POWSMITH_PASSPHRASE";
const MOST_LISTED: number = 20;
/** A million rounds take about half a second, and OpenSSL writes 2,048. A damaged count may ask for hours. */
const ROUNDS = { slow: 10_000_000n, most: 100_000_000n } as const;

/** Where `kid` leaves several JWKs to choose from, and just one of them `fits` the job, that one is taken. */
export function readKey(
  { keyFile, passphraseEnv, kid }: KeySource,
  host: Host,
  fits?: (key: Key) => boolean,
): NamedKey {
  const bytes = readKeyFile(keyFile, host);
  const unlock: Unlock = (rounds, open) => {
    if (rounds > ROUNDS.most)
      throw new InputError(
        `its encryption asks for more than ${ROUNDS.most} iterations, which is the limit; if that is no damage, lower it with: openssl pkey -in FILE -aes256 -out key.pem`,
      );
    const passphrase = host.environment(passphraseEnv ?? DEFAULT_VARIABLE);
    // A name that is not set may be the passphrase itself, given by mistake, so it is not repeated.
    const variable = passphraseEnv === undefined ? DEFAULT_VARIABLE : "the variable that `passphraseEnv` names";
    if (passphrase === undefined) throw new InputError(`the key is encrypted; put its passphrase in ${variable}`);
    if (rounds > ROUNDS.slow)
      host.warn(`${keyFile}: its encryption asks for ${rounds} iterations, which takes a while`);
    const key = open(passphrase);
    if (key) return key;
    throw new InputError(
      `the passphrase in ${variable} is wrong, or the cipher is too old; try it with: openssl pkey -in FILE -aes256 -out key.pem`,
    );
  };
  return within(keyFile, () => {
    const entries = entriesIn(bytes, unlock);
    const warn = (text: string): void => host.warn(`${keyFile}: ${text}`);
    const named = entries.filter(({ names }) => kid === undefined || names.includes(String(kid)));
    const entry =
      (fits && onlyFitting(named, fits)) ??
      (kid === undefined ? usualEntry(entries, warn) : entryNamed(entries, String(kid)));
    const isNamed = entries.length > 1 || entry.names.length > 0;
    return { ...entry.open(), ...(isNamed && { name: nameOf(entry, entries) }) };
  });
}

function onlyFitting(entries: readonly Entry[], fits: (key: Key) => boolean): Entry | undefined {
  if (entries.length < 2 || entries[0].kind !== "jwk") return undefined;
  const isFitting = (entry: Entry): boolean => {
    const key = openIfSound(entry);
    return key !== undefined && fits(key);
  };
  const first = entries.findIndex(isFitting);
  return first < 0 || entries.slice(first + 1).some(isFitting) ? undefined : entries[first];
}

/** A key that cannot be read does no harm while it is only one of a list. */
function openIfSound(entry: Entry): Key | undefined {
  try {
    return entry.open();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** A private key wins over the public keys beside it, and those over certificates. */
function usualEntry(entries: readonly Entry[], warn: (message: string) => void): Entry {
  const [kind] = (["private", "jwk", "public", "certificate"] as const).filter((wantedKind) =>
    entries.some((entry) => entry.kind === wantedKind),
  );
  const [first, ...others] = entries.filter((entry) => entry.kind === kind);
  if (kind === "private" || kind === "jwk") {
    if (others.length > 0) throw new InputError(`it holds several keys; pick one with \`kid\`: ${list(entries)}`);
  } else if (entries.some(({ identity }) => identity !== first.identity)) {
    warn(`it holds several keys: ${list(entries)}. This is for ${nameOf(first, entries)}; pick another with \`kid\``);
  }
  return first;
}

function entryNamed(entries: readonly Entry[], kid: string): Entry {
  const named = entries.filter(({ names }) => names.includes(kid));
  if (new Set(named.map(({ identity }) => identity)).size > 1)
    throw new InputError(`several keys are named ${quote(kid)}; give \`kid\` the number of one: ${list(entries)}`);
  const entry: Entry | undefined = named[0] ?? entries[/^\d+$/.test(kid) ? Number(kid) - 1 : -1];
  if (!entry) throw new InputError(`it has no key named ${quote(kid)}; give \`kid\` one of these: ${list(entries)}`);
  return entry;
}

function nameOf(entry: Entry, entries: readonly Entry[]): string {
  const number = `key ${entries.indexOf(entry) + 1}`;
  if (entry.names.length === 0) return number;
  return entries.length === 1 ? quote(entry.names[0]) : `${number}, ${quote(entry.names[0])}`;
}

function list(entries: readonly Entry[]): string {
  const shown = entries.slice(0, MOST_LISTED).map((entry, i) => {
    const key = openIfSound(entry);
    return [i + 1, ...entry.names.slice(0, 1).map(quote), ...(key ? [`(${summariseKey(key)})`] : [])].join(" ");
  });
  return `${shown.join(", ")}${entries.length > MOST_LISTED ? `, and ${entries.length - MOST_LISTED} more` : ""}`;
}

/** A path that cannot be read and looks like a key is not repeated. */
function readKeyFile(path: string, host: Host): Uint8Array {
  try {
    return host.readFile(path);
  } catch (error) {
    if (!/-----BEGIN|DKIM1|[{\n]|^[\w+/=:\s-]{32,}$/.test(path)) throw error;
    throw new InputError("cannot read the key file; give its path, not the key itself");
  }
}
