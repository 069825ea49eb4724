import { transformSync } from "esbuild";

/** A module's TypeScript as the check runs it, but quickly and with no look at its types. */
export function toCommonJs(text) {
  const { code } = transformSync(text, { loader: "ts", format: "cjs" });
  return `const module = {}; ${code}; Object.assign(exports, module.exports);`;
}
