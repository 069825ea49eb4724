#!/usr/bin/env node
import { main } from "./main.js";

// A reader such as `head` may close the pipe early, which is no fault.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

const interruption: AbortController = new AbortController();
// Only the first Ctrl-C is caught, so a second one ends even a step that cannot be stopped.
process.once("SIGINT", () => interruption.abort());

process.exitCode = await main(process.argv.slice(2), interruption.signal);
