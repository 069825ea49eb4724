import { ts } from "ts-morph";
import { describe, expect, test } from "vitest";
import { parseModule } from "../../src/compiler/questions.js";
import { GLOBALS } from "../../src/emit/identifiers.js";
import { callsIn } from "../../src/emit/provider.js";
import { curveJobs, fieldJobs, otherJobs } from "../support/all-jobs";
import { checked, draft, run } from "../support/modules";

describe("what the emitter knows of JavaScript", () => {
  const everything = () => ({
    ...fieldJobs(1009),
    ...otherJobs(),
    ...curveJobs("bn254-g1"),
    G2: { job: "point", curve: "bn254-g2" },
  });

  test("is what the compiler finds: the globals, and the calls", async () => {
    const file = parseModule((await draft(everything())).code);
    const isOutside = (declaration) =>
      declaration.getSourceFile() !== file || /^declare /.test(declaration.getParent()?.getParent()?.getText() ?? "");
    const names = file
      .getDescendantsOfKind(ts.SyntaxKind.Identifier)
      .filter((name) => name.compilerNode.parent.name !== name.compilerNode);
    const globals = names
      .filter((name) => name.getSymbol()?.getDeclarations().some(isOutside))
      .map((name) => name.getText());
    expect([...new Set(globals)].sort()).toEqual([...GLOBALS].sort());

    for (const own of file.getFunctions()) {
      const callees = own.getDescendantsOfKind(ts.SyntaxKind.CallExpression).map(({ compilerNode }) => compilerNode);
      const bare = callees.filter((call) => !call.typeArguments).map((call) => call.expression.getText());
      expect([...callsIn(own.getBodyText())]).toEqual(
        expect.arrayContaining(bare.filter((name) => /^[a-z]\w*$/.test(name))),
      );
    }
  });

  test("leaves nothing that Babel's loose mode would get wrong", async () => {
    const file = parseModule((await draft({ ...everything(), g2: curveJobs("bn254-g2").times })).code);
    const { SpreadElement, AsteriskAsteriskToken, ForOfStatement, ArrayBindingPattern } = ts.SyntaxKind;
    const iterated = [
      ...file.getDescendantsOfKind(ForOfStatement).map((loop) => loop.getExpression()),
      ...file.getDescendantsOfKind(ArrayBindingPattern),
    ];
    const isArray = (node) => node.getType().isArray() || node.getType().isTuple();
    const risky = [SpreadElement, AsteriskAsteriskToken].flatMap((kind) => file.getDescendantsOfKind(kind));
    expect([...risky, ...iterated.filter((node) => !isArray(node))].map((node) => node.getParent().getText())).toEqual(
      [],
    );
  });

  test("lets a function have the name of any global", async () => {
    const { pkcs1, rsaKey } = otherJobs();
    const jobs = Object.fromEntries([...GLOBALS].map((name) => [name, { job: "sqrt", modulus: 1009 }]));
    const module = run(
      (await checked({ ...jobs, Math: pkcs1, crypto: rsaKey, f: { job: "invert", modulus: 103, effort: null } })).code,
    );
    expect([module.BigInt(4n) ** 2n % 1009n, module.Math(1n), module.crypto(1n)]).toEqual([4n, 1n, 1n]);
    expect(module.MathVerify).toBeTypeOf("function");
  });
});
