// A webpack chunk hands its modules to a loader as `chunks.push([ids, { 4711: function… }, start])`. A build may
// number the modules anew.
import type { AnyNode, CallExpression, Literal, ObjectExpression, Program, Property } from 'acorn';
import { groupBy } from '../../../base/group-by.js';
import { type BindingsByOffset, walker } from './find-minifiable-names.js';

type ModuleProperty = Property & { key: Literal };

/** The loader's methods that take a module's number, with the number's position among the arguments. */
const NUMBER_POSITIONS: Record<string, number> = { '': 0, '.t': 0, '.bind': 1, '.t.bind': 1 };

/** Adds the numbers of modules to `bound`. Returns the tables, and the numbers that the script defines or requires. */
export function bindModuleNumbers(
  program: Program,
  bound: BindingsByOffset,
): { tables: ObjectExpression[]; usedNumbers: Set<unknown> } {
  const tables: ObjectExpression[] = [];
  const numbers: Literal[] = [];
  const required = new Set<AnyNode | undefined>();
  walker().full(program, (node) => {
    if (node.type === 'Literal' && typeof node.value === 'number') numbers.push(node);
    const chunk = node.type === 'CallExpression' && parseChunk(node);
    if (!chunk) return;
    tables.push(chunk.table);
    for (const { value } of chunk.modules) for (const number of findRequired(value, bound)) required.add(number);
    for (const number of chunk.start ? findStarted(chunk.start) : []) required.add(number);
  });

  const modules = groupBy(
    tables.flatMap(({ properties }) => properties as ModuleProperty[]),
    ({ key }) => key.value,
  );
  const requiredNumbers = new Set<unknown>(numbers.filter((node) => required.has(node)).map(({ value }) => value));
  for (const node of numbers) {
    const definitions = modules.get(node.value) ?? [];
    const binding = definitions.at(-1);
    if (!binding || node.start === binding.start) continue;
    // A module that its own chunk never requires is used by other chunks, so its number must count.
    const isPinned = definitions.length > 1 || !requiredNumbers.has(node.value);
    bound.set(node.start, { binding, isPinned: isPinned || !required.has(node) });
    bound.set(binding.start, { binding, isPinned, isDeclaration: true });
  }
  return { tables, usedNumbers: new Set([...modules.keys(), ...requiredNumbers]) };
}

function parseChunk({ callee, arguments: [list] }: CallExpression) {
  const isPush =
    callee.type === 'MemberExpression' && callee.property.type === 'Identifier' && callee.property.name === 'push';
  const [ids, table, start] = isPush && list?.type === 'ArrayExpression' ? list.elements : [];
  if (ids?.type !== 'ArrayExpression' || table?.type !== 'ObjectExpression') return undefined;
  const modules = table.properties.filter(
    (property): property is ModuleProperty =>
      property.type === 'Property' &&
      property.key.type === 'Literal' &&
      Number.isInteger(property.key.value) &&
      property.value.type.endsWith('FunctionExpression'),
  );
  // Of two modules with one number the later wins, so such a table must keep its order.
  const isTable = new Set(modules.map(({ key }) => key.value)).size === table.properties.length;
  return isTable ? { table, modules, start } : undefined;
}

/** What a module passes to the loader, its third parameter, as in `r(4711)` and `r.bind(r, 4711)`. */
function findRequired(module: AnyNode, bound: BindingsByOffset): AnyNode[] {
  const loader = 'params' in module ? module.params[2] : undefined;
  if (loader?.type !== 'Identifier') return [];
  const found: AnyNode[] = [];
  walker().simple(module, {
    CallExpression(call) {
      let [root, method]: [AnyNode, string] = [call.callee, ''];
      while (root.type === 'MemberExpression' && !root.computed && root.property.type === 'Identifier')
        [root, method] = [root.object, `.${root.property.name}${method}`];
      const isLoader =
        root.type === 'Identifier' &&
        root.name === loader.name &&
        bound.get(root.start)?.binding === bound.get(loader.start)?.binding;
      if (isLoader && method in NUMBER_POSITIONS) found.push(call.arguments[NUMBER_POSITIONS[method]]);
    },
  });
  return found;
}

/** The entry modules that a chunk's last function runs, as in `e(e.s = 4711)` or through a helper, `t(4711)`. */
function findStarted(start: AnyNode): AnyNode[] {
  const found: AnyNode[] = [];
  walker().simple(start, {
    CallExpression({ callee, arguments: [first, ...others] }) {
      if (callee.type === 'Identifier' && first && others.length === 0)
        found.push(first.type === 'AssignmentExpression' ? first.right : first);
    },
  });
  return found;
}
