// Finds the calls and assignments by which a script loads a file, such as `new Worker(url)`, and the base of each URL.

import type { AnyNode, CallExpression, NewExpression, Program } from 'acorn';
import { lazyRequire } from '../base/lazy-load.js';
import { type AssetReference, type AssetRole, roleByExtension } from './asset-reference-types.js';
import { ScriptValues, toDottedName } from './evaluate-url-expressions.js';

const acorn = lazyRequire<typeof import('acorn')>('acorn');
const walker = lazyRequire<typeof import('acorn-walk')>('acorn-walk');

/** Parsing takes about a second for each megabyte. */
const MAX_PARSED_LENGTH = 1_500_000;

const LOADS_CODE =
  /(?:Worker|importScripts|serviceWorker\??\.register|\.addModule|getScript)\s*\(|\bimport\s*\(\s*[^"'\s]/;
const MAY_LOAD_FILE = /(?:\b(?:fetch|import|URL)|\.(?:open|get|getJSON|setAttribute))\s*\(|\.(?:src|href)\s*=[^=]/;
const NAMES_FILE = /\.(?:[cm]?js|css|png|jpe?g|gif|webp|avif|svg|woff2?|json|wasm|geojson|[ct]sv|txt|xml)["'`?#]/;
const TEXT_DATA = /^[^?#]*\.(?:geojson|[ct]sv|txt|xml)(?:[?#]|$)/;

/** A place where a script uses a value as a URL. Without a role, only a URL with a file's extension is followed. */
interface Load extends Pick<AssetReference, 'base' | 'isWorker'> {
  value: AnyNode | undefined;
  role?: AssetRole;
}

export interface ScriptLoads {
  references: AssetReference[];
  /** The strings whose use is known, so that no base need be guessed for them. */
  explained: Set<string>;
}

function parse(source: string): Program | undefined {
  for (const sourceType of ['module', 'script'] as const) {
    try {
      return acorn().parse(source, { ecmaVersion: 'latest', sourceType, ranges: true });
    } catch {
      // Old scripts are no valid modules, and some are not valid at all.
    }
  }
  return undefined;
}

function findLoadsInCall(call: CallExpression | NewExpression, values: ScriptValues): Load[] {
  const callee = toDottedName(call.callee).replace(/^(?:window|self|globalThis)\./, '');
  const [first, second] = call.arguments;
  const isFirst = (pattern: RegExp): boolean => first?.type === 'Literal' && pattern.test(String(first.value));
  if (/^(?:Shared)?Worker$|serviceWorker\.register$/.test(callee)) {
    const role = values.findOption(second, 'type').includes('module') ? 'module' : 'script';
    return [{ value: first, role, base: 'global', isWorker: true }];
  }
  if (callee === 'importScripts') return call.arguments.map((value) => ({ value, role: 'script', base: 'worker' }));
  if (/[wW]orklet\.addModule$/.test(callee)) return [{ value: first, role: 'module', base: 'global' }];
  if (callee.endsWith('.getScript')) return [{ value: first, role: 'script', base: 'global' }];
  if (callee === 'URL') return second ? [{ value: call }] : [];
  if (callee === 'fetch')
    return values.findOption(second, 'method').every((method) => /^get$/i.test(method))
      ? [{ value: first, base: 'global' }]
      : [];
  if (/\.getJSON$|^(?:\$|jQuery|axios)\.get$/.test(callee)) return [{ value: first, base: 'global' }];
  const takesUrlSecond =
    (callee.endsWith('.open') && isFirst(/^get$/i)) || (callee.endsWith('.setAttribute') && isFirst(/^src$/));
  return takesUrlSecond ? [{ value: second, base: 'global' }] : [];
}

function findLoads(program: Program, values: ScriptValues): Load[] {
  const loads: Load[] = [];
  const addCall = (call: CallExpression | NewExpression): void => void loads.push(...findLoadsInCall(call, values));
  walker().simple(program, {
    CallExpression: addCall,
    NewExpression: addCall,
    ImportExpression({ source }) {
      // The lexer finds an import of a plain string.
      if (source.type !== 'Literal') loads.push({ value: source, role: 'module', base: 'import' });
    },
    AssignmentExpression({ operator, left, right }) {
      const name = operator === '=' ? toDottedName(left) : '';
      const isStylesheet = (): boolean =>
        values.findUrls(right).some(({ url }) => roleByExtension(url) === 'stylesheet');
      if (name.endsWith('.src') || (name.endsWith('.href') && isStylesheet()))
        loads.push({ value: right, base: 'global' });
    },
  });
  return loads;
}

export function findScriptLoads(source: string): ScriptLoads {
  const found: ScriptLoads = { references: [], explained: new Set() };
  const mayLoad = LOADS_CODE.test(source) || (MAY_LOAD_FILE.test(source) && NAMES_FILE.test(source));
  const program = mayLoad && source.length <= MAX_PARSED_LENGTH && parse(source);
  if (!program) return found;
  const values = new ScriptValues(program);
  try {
    for (const { value, base: usualBase, role: usualRole, isWorker } of findLoads(program, values)) {
      for (const { url, base = usualBase, literals } of values.findUrls(value)) {
        const roleOfFile = roleByExtension(url) ?? (TEXT_DATA.test(url) ? 'data' : undefined);
        const role = !roleOfFile || roleOfFile === 'script' ? (usualRole ?? roleOfFile) : roleOfFile;
        if (!role || !url) continue;
        found.references.push({ url, role, base, isWorker, isGuess: true, isRevised: true });
        for (const literal of literals) found.explained.add(literal);
      }
    }
  } catch (error) {
    // Walking a very deep expression overflows the stack. The script's strings are still guessed at.
    if (!(error instanceof RangeError)) throw error;
  }
  return found;
}
