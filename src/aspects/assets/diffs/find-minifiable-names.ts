// Finds the names in a script that a minifier may choose anew, and the variable or label for which each one stands.
import type { AnyNode, Program } from 'acorn';
import { lazyRequire } from '../../../base/lazy-load.js';

interface VariableScope {
  type: string;
  isStrict: boolean;
  directCallToEvalScope: boolean;
  upper: VariableScope | null;
  variableScope: VariableScope;
  references: { identifier: { name: string } }[];
  variables: Variable[];
}

interface Variable {
  name: string;
  identifiers: AnyNode[];
  references: { identifier: AnyNode }[];
  defs: { type: string }[];
}

export const walker = lazyRequire<typeof import('acorn-walk')>('acorn-walk');
const scopes = lazyRequire<{ analyze(program: Program, options: object): { scopes: VariableScope[] } }>('eslint-scope');

/** A longer name was chosen by a person, so renaming it is an edit. */
const MAX_MINIFIED_LENGTH = 3;

/** How a variable's name is also a public one: `{a}`, `import {a}`, `export {a}` or `export let a`. */
export type Exposure = 'property' | 'import' | 'export' | 'exported-declaration';

export interface BindingUse {
  /** The same for all uses of one variable, label or module. */
  binding?: object;
  isDeclaration?: boolean;
  exposure?: Exposure;
  /** The token looks like one that a build may choose anew, but its spelling has an effect. */
  isPinned?: boolean;
}

export type BindingsByOffset = Map<number, BindingUse>;

export function findBindings(program: Program): BindingsByOffset {
  const bound = findVariables(program);
  walker().fullAncestor(program, (node, _, ancestors) => {
    if (node.type === 'LabeledStatement') bound.set(node.start, { binding: node, isDeclaration: true });
    if ((node.type === 'BreakStatement' || node.type === 'ContinueStatement') && node.label) {
      const { name, start } = node.label;
      const binding = (ancestors as AnyNode[]).findLast(
        (outer) => outer.type === 'LabeledStatement' && outer.label.name === name,
      );
      bound.set(start, { binding });
    }
    const [exposure, names = []] = findExposedNames(node) ?? [];
    for (const { start } of names) {
      const use = bound.get(start);
      // The walk reaches an export after its patterns, so the `a` in `export let {a} = b` ends as exported.
      if (use) use.exposure = exposure;
    }
  });
  return bound;
}

function findVariables(program: Program): BindingsByOffset {
  const bound: BindingsByOffset = new Map();
  const options = { ecmaVersion: 2022, sourceType: program.sourceType, fallback: 'iteration' };
  const all = scopes().analyze(program, options).scopes;
  // Other scripts, `eval` and `with` look these scopes' variables up by name.
  const open = withOuterScopes(
    all.filter(({ type, directCallToEvalScope }) => type === 'global' || type === 'with' || directCallToEvalScope),
  );
  const pinned = findPinnedOffsets(all, open);
  for (const scope of all.filter((candidate) => !open.has(candidate))) {
    for (const variable of scope.variables) {
      if (variable.name.length > MAX_MINIFIED_LENGTH || leavesBlock(variable, scope)) continue;
      const uses = [...variable.identifiers, ...variable.references.map(({ identifier }) => identifier)];
      // One token can name two variables: those around and within a class, or both in `catch (a) { var a = 1 }`.
      const twin = uses.map(({ start }) => bound.get(start)).find(Boolean);
      const binding = twin?.binding ?? {};
      const isPinned = uses.some(({ start }) => pinned.has(start));
      for (const { start } of uses) bound.set(start, { binding, isPinned });
      for (const { start } of variable.identifiers) bound.set(start, { binding, isPinned, isDeclaration: true });
    }
  }
  return bound;
}

function withOuterScopes(inner: VariableScope[]): Set<VariableScope> {
  const all = new Set<VariableScope>();
  for (const scope of inner)
    for (let outer: VariableScope | null = scope; outer && !all.has(outer); outer = outer.upper) all.add(outer);
  return all;
}

/** Outside strict mode, a function in a block is also assigned to a variable of the enclosing function. */
const leavesBlock = ({ defs }: Variable, { isStrict, type }: VariableScope): boolean =>
  !isStrict && (type === 'block' || type === 'switch') && defs[0]?.type === 'FunctionName';

/** Where variables are declared that can be reached by name, in ways that the scope analysis does not follow. */
function findPinnedOffsets(all: VariableScope[], open: Set<VariableScope>): Set<number> {
  // eslint-scope marks only the function that calls `eval`, and not the blocks around the call.
  const callsEval = ({ variableScope, references }: VariableScope): boolean =>
    variableScope.directCallToEvalScope && references.some(({ identifier }) => identifier.name === 'eval');
  const pinned = [...open, ...withOuterScopes(all.filter(callsEval))].flatMap(({ variables }) => variables);
  for (const scope of all) {
    for (const { name } of scope.variables.filter((variable) => leavesBlock(variable, scope))) {
      for (const { variables } of withOuterScopes([scope]))
        pinned.push(...variables.filter((outer) => outer.name === name));
    }
  }
  return new Set(pinned.flatMap(({ identifiers }) => identifiers.map(({ start }) => start)));
}

function findExposedNames(node: AnyNode): [Exposure, AnyNode[]] | undefined {
  if (node.type === 'ObjectExpression' || node.type === 'ObjectPattern')
    return ['property', node.properties.filter((property) => property.type === 'Property' && property.shorthand)];
  if (node.type === 'ImportSpecifier') return ['import', [node.imported]];
  if (node.type !== 'ExportNamedDeclaration') return undefined;
  const { declaration, specifiers } = node;
  if (!declaration) return ['export', specifiers.map(({ exported }) => exported)];
  if (declaration.type !== 'VariableDeclaration') return ['exported-declaration', [declaration.id]];
  const names: AnyNode[] = [];
  for (const { id } of declaration.declarations) walker().full(id, (inner) => void names.push(inner));
  return ['exported-declaration', names];
}
