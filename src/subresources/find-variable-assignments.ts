import type { AnyNode, CallExpression, Program } from 'acorn';
import { lazyRequire } from '../base/lazy-load.js';

interface Scope {
  variables: { identifiers: AnyNode[]; defs: { type: string; node: AnyNode }[] }[];
  references: {
    identifier: AnyNode & { name: string };
    resolved: object | null;
    writeExpr?: AnyNode | null;
    /** Only a part of `writeExpr` is assigned, as in a `for…of` loop. */
    partial?: boolean;
  }[];
}

const walker = lazyRequire<typeof import('acorn-walk')>('acorn-walk');
const analyzer = lazyRequire<{ analyze(program: Program, options: object): { scopes: Scope[] } }>('eslint-scope');

/** A variable that holds more functions than this is a minifier's scratch variable. */
const MAX_CALLEES = 4;

const getItems = (node: AnyNode): AnyNode[] =>
  node.type === 'ArrayExpression' ? node.elements.filter((item) => !!item) : [];

/** For each identifier, the expressions that its variable gets anywhere: by assignment, in a loop or as an argument. */
export function findAssignments(program: Program): Map<AnyNode, AnyNode[]> {
  const { scopes } = analyzer().analyze(program, { ecmaVersion: 2025, sourceType: 'module', ignoreEval: true });
  const byVariable = new Map<object | string, AnyNode[]>();
  const byIdentifier = new Map<AnyNode, AnyNode[]>();
  for (const variable of scopes.flatMap(({ variables }) => variables)) {
    const functions = variable.defs.flatMap(({ type, node }) => (type === 'FunctionName' ? [node] : []));
    byVariable.set(variable, functions);
    for (const identifier of variable.identifiers) byIdentifier.set(identifier, functions);
  }
  for (const { identifier, resolved, writeExpr, partial } of scopes.flatMap(({ references }) => references)) {
    const values = byVariable.get(resolved ?? identifier.name) ?? [];
    byVariable.set(resolved ?? identifier.name, values);
    byIdentifier.set(identifier, values);
    if (!writeExpr) continue;
    for (const value of partial ? (byIdentifier.get(writeExpr) ?? [writeExpr]).flatMap(getItems) : [writeExpr])
      values.push(value);
  }

  const resolve = (node: AnyNode): AnyNode[] => byIdentifier.get(node)?.slice(0, MAX_CALLEES) ?? [node];
  const pass = (callee: AnyNode, index: number, value: AnyNode): void => {
    for (const target of resolve(callee)) if ('params' in target) byIdentifier.get(target.params[index])?.push(value);
  };
  walker().simple(program, {
    CallExpression({ callee, arguments: values }: CallExpression) {
      for (const [index, value] of values.entries()) pass(callee, index, value);
      const isLoop =
        callee.type === 'MemberExpression' &&
        'name' in callee.property &&
        /^(?:forEach|map)$/.test(callee.property.name);
      if (isLoop && values[0]) for (const item of resolve(callee.object).flatMap(getItems)) pass(values[0], 0, item);
    },
  });
  return byIdentifier;
}
