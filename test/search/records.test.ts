import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { RECORD_ROWS, recordOf } from "../../bench/data";
import { parseChain } from "../../src/index.js";
import { replaySteps } from "../support/oracles";

const FOLDER = new URL("../../records/", import.meta.url);

test.each(readdirSync(FOLDER).filter((file) => file.endsWith(".json")))(
  "%s makes its exponent in fewer steps than the record",
  (file) => {
    const text = readFileSync(new URL(file, FOLDER), "utf8");
    const [{ steps, command }, row] = [JSON.parse(text), RECORD_ROWS.find(({ name }) => file === `${name}.json`)];
    expect([replaySteps(steps), parseChain(text).exponent]).toEqual([BigInt(row.exponent), BigInt(row.exponent)]);
    expect(steps.length).toBeLessThan(recordOf(row));
    expect(row.signed || steps.every(({ op }) => op === "add")).toBe(true);
    expect(command).toContain(row.exponent);
  },
);
