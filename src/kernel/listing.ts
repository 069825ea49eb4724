// Lays a kernel's WebAssembly text out for a reader. It changes nothing but white space.
import { fillComment, LINE_WIDTH } from "../wrap.js";

type Item = string | readonly Item[];

/** What stays on the first line of a list that is too long for one. */
const HEAD: RegExp = /^\((?:export|param|result)\b|^[^(;]/;

export function layOutText(text: string): string {
  const open: Item[][] = [[]];
  for (const [token] of text.matchAll(/;;[^\n]*|"[^"]*"|[()]|[^\s()]+/g)) {
    if (token === "(") open.push([]);
    else if (token === ")") open[open.length - 2].push(open.pop() as Item[]);
    else open[open.length - 1].push(token);
  }
  return `${open[0].flatMap((item) => linesOf(item, "")).join("\n")}\n`;
}

function isComment(item: Item | undefined): item is string {
  return typeof item === "string" && item.startsWith(";;");
}

function oneLine(item: Item): string {
  return typeof item === "string" ? item : `(${item.map(oneLine).join(" ")})`;
}

function linesOf(item: Item, indent: string): string[] {
  if (isComment(item)) return fillLines(item.slice(3), `${indent};;`);
  const whole = oneLine(item);
  if (typeof item === "string" || (indent.length + whole.length <= LINE_WIDTH && !whole.includes(";;")))
    return [indent + whole];

  const headLength = item.findIndex((child) => !HEAD.test(oneLine(child)));
  const head = headLength < 0 ? item : item.slice(0, headLength);
  const lines = [`${indent}(${head.map(oneLine).join(" ")}`];
  const rest = item.slice(head.length);
  for (const [i, child] of rest.entries()) {
    const last = lines[lines.length - 1];
    const joinsLocals =
      child[0] === "local" && rest[i - 1]?.[0] === "local" && last.length + oneLine(child).length < LINE_WIDTH;
    if (item[0] === "module" && !isComment(rest[i - 1])) lines.push("");
    if (joinsLocals) lines[lines.length - 1] += ` ${oneLine(child)}`;
    else for (const line of linesOf(child, `${indent}  `)) lines.push(line);
  }
  if (isComment(rest.at(-1))) lines.push(indent);
  lines[lines.length - 1] += ")";
  return lines;
}

function fillLines(text: string, prefix: string): string[] {
  return (prefix.length + text.length < LINE_WIDTH ? `${prefix} ${text}`.trimEnd() : fillComment(text, prefix)).split(
    "\n",
  );
}
