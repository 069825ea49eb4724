// Finds the key in a file. node:crypto's own errors are never passed on, as they may quote their input.
import { createPrivateKey, createPublicKey, type JsonWebKey, type KeyObject, X509Certificate } from "node:crypto";
import { InputError, within } from "../../errors.js";
import type { Host } from "../host.js";
import { parseJson } from "../json.js";
import { decodeText } from "../text.js";
import { adviceFor } from "./advice.js";
import { type Key, numbersOf } from "./key.js";
import { findPemBlocks, type PemBlock } from "./pem.js";

export interface KeySource {
  readonly keyFile: string;
  readonly passphraseEnv?: string;
}

const DEFAULT_VARIABLE: string = "POWSMITH_PASSPHRASE";

type Unlock = (open: (passphrase: string) => KeyObject) => KeyObject;

export function readKey({ keyFile, passphraseEnv }: KeySource, host: Host): Key {
  const bytes = readKeyFile(keyFile, host);
  const unlock: Unlock = (open) => {
    const passphrase = host.environment(passphraseEnv ?? DEFAULT_VARIABLE);
    // A name that is not set may be the passphrase itself, given by mistake, so it is not repeated.
    const variable = passphraseEnv === undefined ? DEFAULT_VARIABLE : "the variable that --passphrase-env names";
    if (passphrase === undefined) throw new InputError(`the key is encrypted; put its passphrase in ${variable}`);
    const key = firstThatWorks(() => open(passphrase));
    if (key) return key;
    throw new InputError(
      `the passphrase in ${variable} is wrong, or the cipher is too old; try it with: openssl pkey -in FILE -aes256 -out key.pem`,
    );
  };
  return within(keyFile, () => {
    const text = decodeText(bytes);
    const key = findKey(bytes, text, unlock);
    if (!key) throw new InputError(adviceFor(bytes, text));
    return numbersOf(key);
  });
}

/** A path that cannot be read and looks like a key is not repeated. */
function readKeyFile(path: string, host: Host): Uint8Array {
  try {
    return host.readFile(path);
  } catch (error) {
    if (!/-----BEGIN|[{\n]|^[\w+/=:\s-]{32,}$/.test(path)) throw error;
    throw new InputError("cannot read the key file; give its path, not the key itself");
  }
}

function findKey(bytes: Uint8Array, text: string, unlock: Unlock): KeyObject | undefined {
  if (text.includes("-----BEGIN ")) return fromPem(findPemBlocks(text), text.includes("PRIVATE KEY-----"), unlock);
  if (text.trimStart().startsWith("{")) return fromJwk(parseJson(text));
  return fromDer(/^[A-Za-z\d+/=\s]+$/.test(text) ? Buffer.from(text, "base64") : Buffer.from(bytes), unlock);
}

/** A private key wins over the certificates beside it, and a damaged one is not passed over for them. */
function fromPem(blocks: readonly PemBlock[], hasPrivateKey: boolean, unlock: Unlock): KeyObject | undefined {
  const keys = blocks.filter(({ label }) => label.endsWith(hasPrivateKey ? "PRIVATE KEY" : "PUBLIC KEY"));
  if (new Set(keys.map(({ text }) => text)).size > 1)
    throw new InputError("it holds several keys; keep just one in the file");
  const block = keys[0] ?? (hasPrivateKey ? undefined : blocks.find(({ label }) => label.endsWith("CERTIFICATE")));
  if (!block) return undefined;
  if (block.isEncrypted) return unlock((passphrase) => createPrivateKey({ key: block.text, passphrase }));
  return firstThatWorks(() => (hasPrivateKey ? createPrivateKey : createPublicKey)(block.text));
}

function fromJwk(json: unknown): KeyObject {
  const { keys = [json] } = json as { keys?: unknown };
  if (!Array.isArray(keys) || keys.length !== 1)
    throw new InputError("it is a JWK set without exactly one key; keep just one in the file");
  const input = { key: keys[0] as JsonWebKey, format: "jwk" } as const;
  const key = firstThatWorks(() => (input.key.d === undefined ? createPublicKey : createPrivateKey)(input));
  if (key) return key;
  throw new InputError(
    "it is JSON but not a whole JWK; it needs kty, and a private RSA key needs n, e, d, p, q, dp, dq and qi",
  );
}

function fromDer(key: Buffer, unlock: Unlock): KeyObject | undefined {
  try {
    return createPrivateKey({ key, format: "der", type: "pkcs8" });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_MISSING_PASSPHRASE") {
      return unlock((passphrase) => createPrivateKey({ key, format: "der", type: "pkcs8", passphrase }));
    }
  }
  return firstThatWorks(
    () => createPrivateKey({ key, format: "der", type: "pkcs1" }),
    () => createPrivateKey({ key, format: "der", type: "sec1" }),
    () => createPublicKey({ key, format: "der", type: "spki" }),
    () => new X509Certificate(key).publicKey,
    () => createPublicKey({ key, format: "der", type: "pkcs1" }),
  );
}

function firstThatWorks(...readers: (() => KeyObject)[]): KeyObject | undefined {
  for (const read of readers) {
    try {
      return read();
    } catch {
      // Not this format.
    }
  }
  return undefined;
}
