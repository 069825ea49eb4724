export type { Chain, Step } from "./chain/chain.js";
export { type ChainFormat, formatChain } from "./emit/chain-formats.js";
export { CheckError, InputError } from "./errors.js";
export type { Numeric } from "./input/expression.js";
export type { Job } from "./job/job.js";
export type { GeneratedModule } from "./project/build.js";
export { evaluate, type FindChainOptions, findChain, parseChain } from "./project/chains.js";
export { type GenerateFileOptions, type GenerateOptions, generate, generateFile } from "./project/generate.js";
export type { Progress } from "./search/method.js";
