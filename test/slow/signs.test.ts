// Looks in the output of every job for signs that a general template shows through.
import { Node, ts } from "ts-morph";
import { expect, test } from "vitest";
import { parseModule } from "../../src/compiler/questions.js";
import { curveJobs, fieldJobs, otherJobs } from "../support/all-jobs";
import { draft } from "../support/modules";

const { SyntaxKind } = ts;

const bare = (node) => (Node.isParenthesizedExpression(node) ? bare(node.getExpression()) : node);
const isLiteral = (node) => Node.isNumericLiteral(bare(node)) || Node.isBigIntLiteral(bare(node));
const numberIn = (node) => (node && isLiteral(node) ? Number(bare(node).getText().replace(/n$/, "")) : undefined);

/** `1 << 8n` and the like say more than their value, and are left alone. */
function isIdleArithmetic(node) {
  const [left, operator, right] = [node.getLeft(), node.getOperatorToken().getText(), node.getRight()];
  if (!["+", "-", "*", "/", "%", ">>", "<<"].includes(operator)) return false;
  if (isLiteral(left) && isLiteral(right)) return !(operator === "<<" && numberIn(left) === 1);
  const idle = { "*": 1, "/": 1, "+": 0, "-": 0, ">>": 0, "<<": 0 }[operator];
  const isChained = Node.isBinaryExpression(left) && /^[-+]{2}$/.test(operator + left.getOperatorToken().getText());
  if (isChained && isLiteral(right) && isLiteral(left.getRight())) return true;
  return idle !== undefined && (numberIn(right) === idle || ("*+".includes(operator) && numberIn(left) === idle));
}

function runsOnce(loop) {
  const [, start, comparison, end] =
    /^for \(let \w+ = (\d+)[^;]*; \w+ (<|>=|>) (\d+); \w+(?:\+\+|--)\)/.exec(loop.getText()) ?? [];
  return Math.abs(end - start) + Number(comparison === ">=") <= 1;
}

const isListOfOne = (node) => Node.isArrayLiteralExpression(node) && node.getElements().length === 1;

function signsIn(code) {
  const file = parseModule(code);
  const all = (kind) => file.getDescendantsOfKind(kind);
  // Two functions are alike if they differ only in their names and the numbers of their registers.
  const shapeOf = (own) =>
    own
      .getText()
      .replace(new RegExp(`\\b${own.getName()}\\b`, "g"), "")
      .replace(/const (?:\w+ = \d+,? ?)+;/g, "");
  const helpers = file.getFunctions().filter((own) => !own.isExported());
  const shapes = helpers.map(shapeOf);
  // A kernel always has `mul` and `sqr`.
  const isCalled = (name) =>
    /^(mul|sqr)$/.test(name) || new RegExp(`const \\{.*\\b${name}\\b.*\\} =|\\(\\)\\.${name}\\b`).test(code);
  const operations = file.getInterfaces().filter((own) => /^Field$|Formulas$/.test(own.getName()));
  const signs = {
    "arithmetic on literals": all(SyntaxKind.BinaryExpression).filter(isIdleArithmetic),
    "a loop that runs once": [
      ...all(SyntaxKind.ForStatement).filter(runsOnce),
      ...[...all(SyntaxKind.ForOfStatement), ...all(SyntaxKind.PropertyAccessExpression)].filter((own) =>
        isListOfOne(own.getExpression()),
      ),
    ],
    "a function twice": helpers.filter((_, i) => shapes.indexOf(shapes[i]) < i),
    "an operation that nothing calls": operations
      .flatMap((own) => own.getMethods())
      .filter((own) => !isCalled(own.getName())),
    "a constant condition": all(SyntaxKind.IfStatement).filter((own) =>
      /^(true|false|\d+)$/.test(own.getExpression().getText()),
    ),
    "an error that names no function": all(SyntaxKind.NewExpression).filter((own) => {
      const [, start] = /^new (?:Range|Type)Error\(["`](\$\{what\}|\w*)/.exec(own.getText()) ?? [];
      return start !== undefined && !start.includes("what") && !file.getExportedDeclarations().has(start);
    }),
    "a name with a number for a meaning": [...helpers, ...all(SyntaxKind.VariableDeclaration)].filter((own) =>
      /^(?:field|rootChain|squareRoot|t\d)\d$/.test(own.getName()),
    ),
  };
  return Object.entries(signs).flatMap(([sign, nodes]) =>
    nodes.map((node) => `${sign}: ${node.getText().split("\n")[0]}`),
  );
}

const CURVES = ["secp256k1", "p224", "ed25519", "x25519", "bls12-381-g1", "bn254-g2"];
const GROUPS = {
  ...Object.fromEntries(CURVES.map((curve) => [curve, () => curveJobs(curve)])),
  ...Object.fromEntries(["2^255 - 19", "p256.p", "bn254.r", "73"].map((p) => [p, () => fieldJobs(p)])),
  other: otherJobs,
  patch: () => ({ f: { job: "patch-noble", curves: ["secp256k1", "ed25519"], secrets: true } }),
};

test.each(Object.keys(GROUPS))("the jobs of %s read as if written for it", async (group) => {
  const found = [];
  for (const job of Object.values(GROUPS[group]())) found.push(...signsIn((await draft({ f: job })).code));
  expect([...new Set(found)]).toEqual([]);
});

test("each sign is seen", () => {
  const code = `
    interface Field { wipe(): void }
    function a(k: number) { for (let i = 0; i < 1; i++) [k].forEach(Math.abs); }
    function b(k: number) { for (let i = 0; i < 1; i++) [k].forEach(Math.abs); }
    export function field2(k: number) { const t10 = 256 + 1; if (true) throw new RangeError("no"); }`;
  expect(new Set(signsIn(code).map((sign) => sign.split(":")[0])).size).toBe(7);
});
