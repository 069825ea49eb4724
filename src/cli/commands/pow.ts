import type { Command } from "../command.js";
import { jobCommand } from "../job-command.js";
import { EMBED_SECRET, text } from "../options.js";

export const pow: Command = jobCommand({
  name: "pow",
  description: "Generate x^exponent modulo a number",
  positional: { name: "exponent", description: "A number or an expression, in which p is the modulus" },
  options: { modulus: text("Without it, the function takes the modulus as an argument"), ...EMBED_SECRET },
  example: "pow '2^255 - 21' --modulus '2^255 - 19' --name invert -o invert.ts",
});
