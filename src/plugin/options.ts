import * as z from "zod";
import { PATCH_OPTIONS } from "../noble/job.js";
import { RUN_OPTION_SCHEMAS } from "../project/chains.js";
import type { WarningOption } from "../project/host.js";

export interface PatchNobleOptions {
  /** By their names, such as "secp256k1". */
  readonly curves: readonly string[];
  /** Also moves the work on secret keys, such as `multiply` and the inverses. */
  readonly secrets?: boolean;
  /** Also moves `pippenger`, which adds to the size. "bls12-381" and "bn254" always have it. */
  readonly sums?: boolean;
  /** Adds kernels in WebAssembly's wide arithmetic. */
  readonly wide?: boolean;
  /** Whether kernels are inline, or imported from .wasm files. */
  readonly wasm?: "inline" | "import" | "import-module";
}

export interface PluginOptions extends WarningOption {
  /** The config's path. Defaults to powsmith.config.json, .ts, .js or .mjs in the project's root. */
  readonly config?: string;
  /** Allows a module that reveals a secret into the bundle. */
  readonly bundleSecrets?: boolean;
  /**
   * Whether a kernel that a config asks to import stays an import. By default it does where the build has its own way
   * with .wasm files, as one for Workers has. Otherwise it goes into the module.
   */
  readonly importWasm?: boolean;
  /** Speeds up the copies of noble-curves that the build takes in. With it, a config file is optional. */
  readonly patchNoble?: PatchNobleOptions;
}

export const OPTIONS_SCHEMA = z.strictObject({
  config: z.string().optional(),
  bundleSecrets: z.boolean().optional(),
  importWasm: z.boolean().optional(),
  patchNoble: z.strictObject(PATCH_OPTIONS).optional(),
  onWarning: RUN_OPTION_SCHEMAS.onWarning,
});
