import type { AnyNode, ObjectExpression, Program, Token as SourceToken } from 'acorn';
import { countLeading } from '../../../base/bisect.js';
import { onDemand } from '../../../base/on-demand.js';

interface Scope {
  type: string;
  isStrict: boolean;
  directCallToEvalScope: boolean;
  upper: Scope | null;
  variables: {
    name: string;
    identifiers: AnyNode[];
    references: { identifier: AnyNode }[];
    defs: { type: string }[];
  }[];
}

const acorn = onDemand<typeof import('acorn')>('acorn');
const walker = onDemand<typeof import('acorn-walk')>('acorn-walk');
const scopes = onDemand<{ analyze(program: Program, options: object): { scopes: Scope[] } }>('eslint-scope');

/** A longer name is a person's. */
const LONGEST_MINIFIED = 3;

export interface Token {
  text: string;
  /** Equal for tokens that mean the same, and for all that have a binding. */
  key: string;
  hasSpaceBefore: boolean;
  /** It holds words or a number, as opposed to code. */
  isValue: boolean;
  /** For a name that a minifier or bundler may choose anew: the same for all uses of one variable, label or module. */
  binding?: object;
  isDeclaration?: boolean;
}

type PlacedToken = Token & { start: number };

type Bound = Map<number, Pick<Token, 'binding' | 'isDeclaration'>>;

/** Undefined for what is not JavaScript. The top-level names of a script that is no module are seen by others, and count. */
export function tokensOf(source: string, isModule: boolean): Token[] | undefined {
  const parsed = (!isModule && parseAs(source, 'script')) || parseAs(source, 'module');
  if (!parsed) return undefined;
  const { program, written, semicolons } = parsed;
  const { bound, tables } = bindingsOf(program);
  const tokens: PlacedToken[] = [];
  let end = 0;
  for (const token of written) {
    const { label } = token.type;
    const text = source.slice(token.start, token.end);
    const own = bound.get(token.start);
    const key = own ? '' : keyOf(token, text);
    const isValue = label === 'string' || label === 'num' || label === 'template';
    const { start } = token;
    if (label !== 'eof')
      tokens.push({
        text,
        key,
        hasSpaceBefore: start > end,
        isValue,
        start,
        binding: own?.binding,
        isDeclaration: own?.isDeclaration,
      });
    end = token.end;
    // Where a line break ends a statement, it is no formatting.
    if (semicolons.has(end) && text) tokens.push({ text: ';', key: ';', hasSpaceBefore: false, isValue: false, start });
  }
  for (const table of tables) putInSteadyOrder(tokens, table);
  return tokens;
}

function keyOf(token: SourceToken, text: string): string {
  const { type, value } = token as SourceToken & { value: unknown };
  if (type.label === 'string' || type.label === 'num') return `${typeof value} ${value}`;
  return /template/i.test(type.label) ? `template ${text}` : text;
}

function parseAs(source: string, sourceType: 'script' | 'module') {
  const written: SourceToken[] = [];
  const semicolons = new Set<number>();
  try {
    const program = acorn().parse(source, {
      ecmaVersion: 'latest',
      sourceType,
      ranges: true,
      onToken: written,
      onInsertedSemicolon: (position) => semicolons.add(position),
    });
    return { program, written, semicolons };
  } catch {
    return undefined;
  }
}

/** Those whose variables are looked up by name: by other scripts, by `eval` or through `with`. */
function openScopes(all: Scope[]): Set<Scope> {
  const open = new Set<Scope>();
  for (const scope of all) {
    if (scope.type !== 'global' && scope.type !== 'with' && !scope.directCallToEvalScope) continue;
    for (let outer: Scope | null = scope; outer && !open.has(outer); outer = outer.upper) open.add(outer);
  }
  return open;
}

function bindingsOf(program: Program): { bound: Bound; tables: ObjectExpression[] } {
  const bound: Bound = new Map();
  const options = { ecmaVersion: 2022, sourceType: program.sourceType, fallback: 'iteration' };
  const all = scopes().analyze(program, options).scopes;
  const open = openScopes(all);
  for (const scope of all.filter((one) => !open.has(one))) {
    for (const { name, identifiers, references, defs } of scope.variables) {
      const leavesBlock = !scope.isStrict && /^(?:block|switch)$/.test(scope.type) && defs[0]?.type === 'FunctionName';
      if (name.length > LONGEST_MINIFIED || leavesBlock) continue;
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
    if (node.type === 'CallExpression') tables.push(...moduleTableIn(node));
    shared.push(...namesSeenOutside(node));
  });
  for (const { start } of shared) bound.delete(start);

  const modules = new Map<unknown, AnyNode>();
  for (const property of tables.flatMap(({ properties }) => properties)) {
    if (property.type !== 'Property' || property.key.type !== 'Literal') continue;
    modules.set(property.key.value, property);
  }
  for (const node of numbers) {
    const binding = node.type === 'Literal' && modules.get(node.value);
    // A module that its own chunk never asks for is there for others, which know it by its number.
    if (!binding || node.start === binding.start) continue;
    bound.set(node.start, { binding }).set(binding.start, { binding, isDeclaration: true });
  }
  return { bound, tables };
}

/** A variable whose name is also that of a property, an import or an export. */
function namesSeenOutside(node: AnyNode): AnyNode[] {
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
function moduleTableIn({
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

/** Modules are listed by their numbers, so new numbers shuffle them. Here they go by their code, less its values. */
function putInSteadyOrder(tokens: PlacedToken[], { properties }: ObjectExpression): void {
  const modules = properties.map(({ start, end }) => tokens.slice(indexAt(tokens, start), indexAt(tokens, end)));
  if (modules.length < 2) return;
  const keyed = modules.map((own) => ({
    own,
    order: [own.map(({ key, isValue }) => (isValue ? '' : key)).join(), own.map(({ key }) => key).join()].join('\0'),
  }));
  keyed.sort((a, b) => (a.order < b.order ? -1 : Number(a.order > b.order)));
  const first = indexAt(tokens, properties[0].start);
  const comma = tokens[first + modules[0].length];
  const sorted = keyed.flatMap(({ own }) => [...own, comma]).slice(0, -1);
  for (const [index, token] of sorted.entries()) tokens[first + index] = token;
}

/** Of the first token from `position` on. Tables that are already in order lie wholly on one side of it. */
function indexAt(tokens: PlacedToken[], position: number): number {
  return countLeading(tokens.length, (index) => tokens[index].start < position);
}
