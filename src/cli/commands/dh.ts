import type { Command } from "../command.js";
import { jobCommand } from "../job-command.js";
import { KEY_OPTIONS } from "../options.js";

export const dh: Command = jobCommand({
  name: "dh",
  description: "Generate a static Diffie-Hellman key's shared-secret function",
  positional: { name: "key-file", description: "A private key: PEM, DER or JWK" },
  options: KEY_OPTIONS,
  example: "dh key.pem --embed-secret -o dh.ts",
});
