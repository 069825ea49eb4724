import { JOBS } from "../../jobs/index.js";
import type { Command } from "../command.js";
import { jobCommand } from "../job-command.js";
import { audit } from "./audit.js";
import { chain } from "./chain.js";
import { generate } from "./generate.js";
import { names } from "./names.js";
import { patchNoble } from "./patch-noble.js";

export const COMMANDS: readonly Command[] = [chain, ...JOBS.map(jobCommand), generate, patchNoble, audit, names];
