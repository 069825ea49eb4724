// Lists the keys in a file. node:crypto's own errors are never passed on, as they may quote their input.

import { createPrivateKey, createPublicKey, type KeyObject, X509Certificate } from "node:crypto";
import { InputError } from "../../errors.js";
import { parseJson } from "../json.js";
import { seemsPrime } from "../prime.js";
import { decodeText } from "../text.js";
import { adviceFor, PARAMETERS_ADVICE } from "./advice.js";
import { bytesInText } from "./bare-text.js";
import { elementsIn } from "./der.js";
import { requireSmallParameters, roundsToUnlock } from "./effort.js";
import { keyFromJwk } from "./jwk.js";
import { type Key, keyFrom } from "./key.js";
import { groupIn } from "./parameters.js";
import { findPemBlocks, type PemBlock } from "./pem.js";
import { keyUsageIn, purposeOfJwk } from "./purpose.js";

export interface Entry {
  readonly kind: "private" | "public" | "certificate" | "jwk";
  /** What `kid` may call it. */
  readonly names: readonly string[];
  /** Equal for entries that hold the same key. */
  readonly identity: string;
  open(): Key;
}

export type Unlock = (rounds: bigint, open: (passphrase: string) => KeyObject | undefined) => KeyObject;

/** At least one. */
export function entriesIn(bytes: Uint8Array, unlock: Unlock): Entry[] {
  const text = decodeText(bytes);
  const refuse = (): never => {
    throw new InputError(adviceFor(bytes, text));
  };
  if (text.includes("-----BEGIN ")) {
    const entries = findPemBlocks(text).flatMap((block) => entryOf(block, unlock, refuse) ?? []);
    // A private key that is cut short is not passed over for the certificates beside it.
    const isCutShort = text.includes("PRIVATE KEY-----") && !entries.some(({ kind }) => kind === "private");
    const distinct = new Map(
      entries.toReversed().map((entry) => [[entry.kind, entry.identity, entry.names].join(), entry]),
    );
    const kept = new Set(distinct.values());
    return entries.length === 0 || isCutShort ? refuse() : entries.filter((entry) => kept.has(entry));
  }
  // A Markdown fence and comments may stand around a JWK.
  const json = /^```.*\n([^`]*)^```/m.exec(text)?.[1] ?? text;
  if (/^(?:\s*(?:\/\/.*\n|\/\*[^*]*\*\/))*\s*(?:\{|\[\s*\{)/.test(json)) return jwksIn(parseJson(json));
  const der = bytesInText(text) ?? Buffer.from(bytes);
  // Secret stores often hold the base64 of a whole file.
  if (der.length < bytes.length && /^\s*\{|-----BEGIN /.test(der.toString("latin1"))) return entriesIn(der, unlock);
  return [{ kind: "public", names: [], identity: "", open: () => fromDer(der, unlock) ?? refuse() }];
}

function entryOf(block: PemBlock, unlock: Unlock, refuse: () => never): Entry | undefined {
  const { label, der, text, member } = block;
  const kind = label.endsWith("PRIVATE KEY") ? "private" : label.endsWith("PUBLIC KEY") ? "public" : "certificate";
  if (kind === "certificate" && !label.endsWith("CERTIFICATE")) return undefined;
  const certificate = kind === "certificate" ? certificateIn(der) : undefined;
  const subject = certificate?.subject?.split("\n") ?? [];
  const commonName = subject.findLast((part) => part.startsWith("CN="))?.slice("CN=".length);
  const spki = firstThatWorks(() => certificate?.publicKey.export({ type: "spki", format: "der" }));
  return {
    kind,
    names: [member, commonName, subject.join(", ")].filter((name): name is string => !!name),
    identity: (spki ?? der).toString("hex"),
    open() {
      if (!block.isEncrypted) return fromDer(der, unlock) ?? refuse();
      return keyFrom(
        unlock(roundsToUnlock(der), (passphrase) => firstThatWorks(() => createPrivateKey({ key: text, passphrase }))),
      );
    },
  };
}

function jwksIn(json: unknown): Entry[] {
  const { keys = [json] }: { keys?: unknown } = Array.isArray(json) ? { keys: json } : Object(json);
  if (!Array.isArray(keys) || keys.length === 0) throw new InputError("it is a JWK set with no keys");
  return keys.map((jwk) => ({
    kind: "jwk",
    names: [jwk?.kid, jwk?.x5t].filter((name) => typeof name === "string"),
    identity: JSON.stringify(jwk),
    open: () => ({ ...keyFromJwk(jwk ?? {}), purpose: purposeOfJwk(jwk ?? {}) }),
  }));
}

/** Labels are often wrong, so the bytes alone decide what they are. */
function fromDer(key: Buffer, unlock: Unlock): Key | undefined {
  const format = "der";
  requireSmallParameters(key);
  try {
    return keyFrom(createPrivateKey({ key, format, type: "pkcs8" }));
  } catch (error) {
    if (error instanceof InputError) throw error;
    if ((error as NodeJS.ErrnoException).code === "ERR_MISSING_PASSPHRASE")
      return keyFrom(
        unlock(roundsToUnlock(key), (passphrase) =>
          firstThatWorks(() => createPrivateKey({ key, format, type: "pkcs8", passphrase })),
        ),
      );
  }
  // A group's p and g have the very shape of an RSA key's n and e.
  const group = groupIn(key);
  if (group && seemsPrime(group.p)) throw new InputError(PARAMETERS_ADVICE);
  const found = firstThatWorks(
    () => createPrivateKey({ key, format, type: "pkcs1" }),
    () => createPrivateKey({ key, format, type: "sec1" }),
    () => createPrivateKey(asPem("DSA PRIVATE KEY", key)),
    () => createPublicKey({ key, format, type: "spki" }),
    () => certificateIn(key)?.publicKey,
    () => createPublicKey({ key, format, type: "pkcs1" }),
  );
  if (!found) return undefined;
  const { purpose, ...numbers } = keyFrom(found);
  return { ...numbers, purpose: { ...purpose, keyUsage: certificateIn(key) && keyUsageIn(key) } };
}

function asPem(label: string, der: Buffer): string {
  return `-----BEGIN ${label}-----\n${der.toString("base64").replace(/.{1,64}/g, "$&\n")}-----END ${label}-----\n`;
}

/** OpenSSL's trusted certificates have more data after them. */
function certificateIn(der: Uint8Array): X509Certificate | undefined {
  return firstThatWorks(() => new X509Certificate(elementsIn(der)[0].whole));
}

function firstThatWorks<T>(...readers: (() => T | undefined)[]): T | undefined {
  for (const read of readers) {
    try {
      const result = read();
      if (result) return result;
    } catch {
      // Not this format.
    }
  }
  return undefined;
}
