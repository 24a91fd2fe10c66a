// Splits JavaScript into tokens that stay equal when a minifier renames variables or a bundler renumbers modules.
import type { AnyNode, ObjectExpression, Program, Token as SourceToken } from 'acorn';
import { countLeading } from '../../../base/binary-search.js';
import { lazyRequire } from '../../../base/lazy-load.js';

interface VariableScope {
  type: string;
  isStrict: boolean;
  directCallToEvalScope: boolean;
  upper: VariableScope | null;
  variables: {
    name: string;
    identifiers: AnyNode[];
    references: { identifier: AnyNode }[];
    defs: { type: string }[];
  }[];
}

const acorn = lazyRequire<typeof import('acorn')>('acorn');
const walker = lazyRequire<typeof import('acorn-walk')>('acorn-walk');
const scopes = lazyRequire<{ analyze(program: Program, options: object): { scopes: VariableScope[] } }>('eslint-scope');

/** A longer name was chosen by a person, so renaming it is an edit. */
const MAX_MINIFIED_LENGTH = 3;

export interface ScriptToken {
  text: string;
  /** Equal for tokens that mean the same, and for all that have a binding. */
  key: string;
  hasSpaceBefore: boolean;
  /** True for a string, number or template, as opposed to code. */
  isValue: boolean;
  /** For a name that a minifier or bundler may choose anew: the same for all uses of one variable, label or module. */
  binding?: object;
  isDeclaration?: boolean;
}

type PlacedToken = ScriptToken & { start: number };

type BindingsByOffset = Map<number, Pick<ScriptToken, 'binding' | 'isDeclaration'>>;

/** Undefined if the source is not JavaScript. A classic script's top-level names are globals, so they count. */
export function tokenizeScript(source: string, isModule: boolean): ScriptToken[] | undefined {
  const parsed = (!isModule && parseAs(source, 'script')) || parseAs(source, 'module');
  if (!parsed) return undefined;
  const { program, sourceTokens, semicolons } = parsed;
  const { bound, tables } = findBindings(program);
  const tokens: PlacedToken[] = [];
  let end = 0;
  for (const token of sourceTokens) {
    const { label } = token.type;
    const text = source.slice(token.start, token.end);
    const variable = bound.get(token.start);
    const key = variable ? '' : toTokenKey(token, text);
    const isValue = label === 'string' || label === 'num' || label === 'template';
    const { start } = token;
    if (label !== 'eof')
      tokens.push({
        text,
        key,
        hasSpaceBefore: start > end,
        isValue,
        start,
        binding: variable?.binding,
        isDeclaration: variable?.isDeclaration,
      });
    end = token.end;
    // A line break that ends a statement is not mere formatting.
    if (semicolons.has(end) && text) tokens.push({ text: ';', key: ';', hasSpaceBefore: false, isValue: false, start });
  }
  for (const table of tables) sortModules(tokens, table);
  return tokens;
}

function toTokenKey(token: SourceToken, text: string): string {
  const { type, value } = token as SourceToken & { value: unknown };
  if (type.label === 'string' || type.label === 'num') return `${typeof value} ${value}`;
  return /template/i.test(type.label) ? `template ${text}` : text;
}

function parseAs(source: string, sourceType: 'script' | 'module') {
  const sourceTokens: SourceToken[] = [];
  const semicolons = new Set<number>();
  try {
    const program = acorn().parse(source, {
      ecmaVersion: 'latest',
      sourceType,
      ranges: true,
      onToken: sourceTokens,
      onInsertedSemicolon: (position) => semicolons.add(position),
    });
    return { program, sourceTokens, semicolons };
  } catch {
    return undefined;
  }
}

/** The scopes whose variables are looked up by name: by other scripts, by `eval` or through `with`. */
function findDynamicScopes(all: VariableScope[]): Set<VariableScope> {
  const open = new Set<VariableScope>();
  for (const scope of all) {
    if (scope.type !== 'global' && scope.type !== 'with' && !scope.directCallToEvalScope) continue;
    for (let outer: VariableScope | null = scope; outer && !open.has(outer); outer = outer.upper) open.add(outer);
  }
  return open;
}

function findBindings(program: Program): { bound: BindingsByOffset; tables: ObjectExpression[] } {
  const bound: BindingsByOffset = new Map();
  const options = { ecmaVersion: 2022, sourceType: program.sourceType, fallback: 'iteration' };
  const all = scopes().analyze(program, options).scopes;
  const open = findDynamicScopes(all);
  for (const scope of all.filter((candidate) => !open.has(candidate))) {
    for (const { name, identifiers, references, defs } of scope.variables) {
      const leavesBlock = !scope.isStrict && /^(?:block|switch)$/.test(scope.type) && defs[0]?.type === 'FunctionName';
      if (name.length > MAX_MINIFIED_LENGTH || leavesBlock) continue;
      // A class's name is declared twice: around the class, and within it.
      const binding = bound.get(identifiers[0]?.start)?.binding ?? {};
      for (const { identifier } of references) bound.set(identifier.start, { binding });
      for (const { start } of identifiers) bound.set(start, { binding, isDeclaration: true });
    }
  }

  const tables: ObjectExpression[] = [];
  const numbers: AnyNode[] = [];
  const shared: AnyNode[] = [];
  walker().fullAncestor(program, (node, _, ancestors) => {
    if (node.type === 'LabeledStatement') bound.set(node.start, { binding: node, isDeclaration: true });
    if ((node.type === 'BreakStatement' || node.type === 'ContinueStatement') && node.label) {
      const { name, start } = node.label;
      const binding = (ancestors as AnyNode[]).findLast(
        (outer) => outer.type === 'LabeledStatement' && outer.label.name === name,
      );
      bound.set(start, { binding });
    }
    if (node.type === 'Literal' && typeof node.value === 'number') numbers.push(node);
    if (node.type === 'CallExpression') tables.push(...findModuleTable(node));
    shared.push(...findExposedNames(node));
  });
  for (const { start } of shared) bound.delete(start);

  const modules = new Map<unknown, AnyNode>();
  for (const property of tables.flatMap(({ properties }) => properties)) {
    if (property.type !== 'Property' || property.key.type !== 'Literal') continue;
    modules.set(property.key.value, property);
  }
  for (const node of numbers) {
    const binding = node.type === 'Literal' && modules.get(node.value);
    // A module that its own chunk never requires is used by other chunks, so its number must count.
    if (!binding || node.start === binding.start) continue;
    bound.set(node.start, { binding }).set(binding.start, { binding, isDeclaration: true });
  }
  return { bound, tables };
}

/** A variable whose name is also that of a property, an import or an export. */
function findExposedNames(node: AnyNode): AnyNode[] {
  if (node.type === 'ObjectExpression' || node.type === 'ObjectPattern')
    return node.properties.filter((property) => property.type === 'Property' && property.shorthand);
  if (node.type === 'ImportSpecifier') return [node.imported];
  if (node.type !== 'ExportNamedDeclaration') return [];
  const { declaration, specifiers } = node;
  if (!declaration) return specifiers.map(({ exported }) => exported);
  if (declaration.type !== 'VariableDeclaration') return [declaration.id];
  const names: AnyNode[] = [];
  for (const { id } of declaration.declarations)
    walker().full(id, (inner) => void names.push(inner), undefined, undefined);
  return names;
}

/** A chunk hands its modules to a loader as `chunks.push([ids, { 4711: function… }])`. */
function findModuleTable({
  callee,
  arguments: [list],
}: Extract<AnyNode, { type: 'CallExpression' }>): ObjectExpression[] {
  const isPush =
    callee.type === 'MemberExpression' && callee.property.type === 'Identifier' && callee.property.name === 'push';
  const [ids, table] = isPush && list?.type === 'ArrayExpression' ? list.elements : [];
  if (ids?.type !== 'ArrayExpression' || table?.type !== 'ObjectExpression') return [];
  const isModule = (property: ObjectExpression['properties'][number]): boolean =>
    property.type === 'Property' &&
    property.key.type === 'Literal' &&
    typeof property.key.value === 'number' &&
    property.value.type.endsWith('FunctionExpression');
  return table.properties.every(isModule) ? [table] : [];
}

/** Renumbering shuffles a table's modules, so sort them by their code, and by their literals only in a tie. */
function sortModules(tokens: PlacedToken[], { properties }: ObjectExpression): void {
  const modules = properties.map(({ start, end }) =>
    tokens.slice(findTokenIndex(tokens, start), findTokenIndex(tokens, end)),
  );
  if (modules.length < 2) return;
  const keyed = modules.map((moduleTokens) => ({
    moduleTokens,
    order: [
      moduleTokens.map(({ key, isValue }) => (isValue ? '' : key)).join(),
      moduleTokens.map(({ key }) => key).join(),
    ].join('\0'),
  }));
  keyed.sort((a, b) => (a.order < b.order ? -1 : Number(a.order > b.order)));
  const first = findTokenIndex(tokens, properties[0].start);
  const comma = tokens[first + modules[0].length];
  const sorted = keyed.flatMap(({ moduleTokens }) => [...moduleTokens, comma]).slice(0, -1);
  for (const [index, token] of sorted.entries()) tokens[first + index] = token;
}

/** The index of the first token from `position` on. Tables that are already sorted lie wholly on one side of it. */
function findTokenIndex(tokens: PlacedToken[], position: number): number {
  return countLeading(tokens.length, (index) => tokens[index].start < position);
}
