import type { Command } from "../command.js";
import { jobCommand } from "../job-command.js";
import { KEY_OPTIONS } from "../options.js";

export const rsa: Command = jobCommand({
  name: "rsa",
  description: "Generate an RSA key's raw public or private operation",
  positional: { name: "key-file", description: "A key or certificate: PEM, DER or JWK" },
  options: KEY_OPTIONS,
  example: "rsa public.pem -o rsa.ts",
});
