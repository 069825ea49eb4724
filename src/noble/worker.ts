import { parentPort } from "node:worker_threads";
import { type CopyTask, runCopyTask } from "./verdicts.js";

parentPort?.on("message", (task: CopyTask) => parentPort?.postMessage(runCopyTask(task)));
