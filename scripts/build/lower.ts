/**
 * Rewrites array idioms into what V8 runs quickly before it has optimized them, which is how most of a short run goes.
 * Until then each step of an iterator is a call and an allocation, and `flatMap` takes a generic path.
 *
 *     for (const x of xs) ...          for (let at = 0; at < xs.length; at++) { const x = xs[at]; ... }
 *     const [a, b] = xs                const { 0: a, 1: b } = xs
 *     xs.flatMap(f)                    flatMap(xs, f)
 *
 * Each applies only where the type checker says that `xs` is an array, and there it means the same.
 */
import ts from "typescript";

const { factory } = ts;

/** What the lowered code calls. */
export const PRELUDE = `"use strict";
function $flatMap(items, each) {
  const all = [];
  for (let at = 0; at < items.length; at++) {
    const some = each(items[at], at, items);
    if (!Array.isArray(some)) all.push(some);
    else for (let inner = 0; inner < some.length; inner++) all.push(some[inner]);
  }
  return all;
}`;

/** The lowered text of each of the project's files that `roots` import, by its path. */
export function lowerSources(roots: readonly string[], options: ts.CompilerOptions): Map<string, string> {
  const program = ts.createProgram(roots, options);
  const own = program.getSourceFiles().filter((file) => !file.isDeclarationFile);
  const { transformed } = ts.transform(own, [(context) => lowering(context, program.getTypeChecker())], options);
  const printer = ts.createPrinter({ removeComments: true });
  return new Map(transformed.map((file) => [file.fileName, printer.printFile(file)]));
}

function lowering(context: ts.TransformationContext, checker: ts.TypeChecker): ts.Transformer<ts.SourceFile> {
  const isArrayType = (type: ts.Type): boolean =>
    type.isUnion() ? type.types.every(isArrayType) : checker.isArrayLikeType(type) && !(type.flags & ts.TypeFlags.Any);
  const isArray = (node: ts.Node): boolean => isArrayType(checker.getTypeAtLocation(node));
  const lower = <Node extends ts.Node>(node: Node): Node => ts.visitNode(node, visit) as Node;
  let loops = 0;

  function visit(node: ts.Node): ts.Node {
    if (ts.isForOfStatement(node) && ts.isVariableDeclarationList(node.initializer) && isArray(node.expression)) {
      return indexedLoop(loops++, lower(node.initializer), lower(node.expression), lower(node.statement));
    }
    if (ts.isArrayBindingPattern(node) && !node.elements.some(isRest) && isArray(node)) {
      return indexedPattern(node.elements.map(lower));
    }
    if (ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression) && !ts.isOptionalChain(node)) {
      const { name, expression: items } = node.expression;
      if (name.text === "flatMap" && node.arguments.length === 1 && isArray(items))
        return factory.createCallExpression(
          factory.createIdentifier("$flatMap"),
          [],
          [items, node.arguments[0]].map(lower),
        );
    }
    return ts.visitEachChild(node, visit, context);
  }
  return lower;
}

function isRest(element: ts.ArrayBindingElement): boolean {
  return ts.isBindingElement(element) && element.dotDotDotToken !== undefined;
}

/** Like an iterator, it reads the length each time round, so a worklist may grow. */
function indexedLoop(
  serial: number,
  { declarations: [{ name }], flags }: ts.VariableDeclarationList,
  array: ts.Expression,
  body: ts.Statement,
): ts.Statement {
  const [items, at] = [`$items${serial}`, `$at${serial}`].map((text) => factory.createIdentifier(text));
  const declare = (target: ts.BindingName, value: ts.Expression): ts.VariableDeclaration =>
    factory.createVariableDeclaration(target, undefined, undefined, value);
  const item = factory.createVariableDeclarationList(
    [declare(name, factory.createElementAccessExpression(items, at))],
    flags,
  );
  return factory.createForStatement(
    factory.createVariableDeclarationList(
      [declare(items, array), declare(at, factory.createNumericLiteral(0))],
      ts.NodeFlags.Let,
    ),
    factory.createLessThan(at, factory.createPropertyAccessExpression(items, "length")),
    factory.createPostfixIncrement(at),
    factory.createBlock([factory.createVariableStatement(undefined, item), body]),
  );
}

function indexedPattern(elements: readonly ts.ArrayBindingElement[]): ts.BindingPattern {
  return factory.createObjectBindingPattern(
    elements.flatMap((element, at) =>
      ts.isBindingElement(element)
        ? factory.createBindingElement(undefined, factory.createNumericLiteral(at), element.name, element.initializer)
        : [],
    ),
  );
}
