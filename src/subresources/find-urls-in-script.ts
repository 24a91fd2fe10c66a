import { lazyRequire } from '../base/lazy-load.js';
import { hasGeneratedPart, LIKELY_HASH } from '../noise/detect-build-hashes-in-names.js';
import { type AssetReference, roleByExtension } from './asset-reference-types.js';
import { findScriptLoads } from './find-file-loading-calls.js';

const lexer = lazyRequire<typeof import('es-module-lexer/minimal/js')>('es-module-lexer/minimal/js');

const QUOTED_FILE =
  /["'`]((?:https?:)?(?:[\w@~.%/-]|\\\/){1,300}\.(?:[cm]?js|css|png|jpe?g|gif|webp|avif|svg|woff2?|json|wasm)(?:\?[\w=&.%-]*)?)(?=\\*["'`])/g;

const LOADS_NEXT_STRING =
  /(?:(?:URL|Worker|\.register|\.addModule|getScript)\(|importScripts\((?:\s*["'][^"']*["'],)*|\bsrc\s*=)\s*\\?$/;

/** As opposed to a bare name, such as `react`, which only an import map resolves. */
const isUrl = (specifier: string): boolean => /^(?:\.{0,2}\/|https?:)/.test(specifier);

function findImports(source: string): AssetReference[] {
  const isPlain = /\b(?:import\s*[\w("'{*]|from\s*["'])/.test(source);
  if (!isPlain && !/\b(?:import|from)\s*\/[*/]/.test(source)) return [];
  try {
    const [imports] = lexer().parse(source);
    return imports.flatMap(({ n: url }): AssetReference[] => {
      const role = url && roleByExtension(url);
      if (!url) return [];
      const isRevised = isPlain && isUrl(url) ? undefined : true;
      return [{ url, role: !role || role === 'script' ? 'module' : role, base: 'import', isRevised }];
    });
  } catch {
    // A browser would not run a script that fails to parse. Its text is still compared.
    return [];
  }
}

/** Undefined unless the script imports or exports, which only a module can. */
export function findModuleExports(source: string): string[] | undefined {
  try {
    const [imports, exports] = lexer().parse(source);
    const isModule = exports.length > 0 || imports.some(({ d: dynamicAt }) => dynamicAt < 0);
    return isModule ? exports.map(({ n: name }) => name) : undefined;
  } catch {
    return undefined;
  }
}

/** Strings that can only be meant as a file: a path from the root or from the script, or a generated name. */
export function guessFileReferences(source: string): AssetReference[] {
  return Array.from(source.matchAll(QUOTED_FILE)).flatMap(({ 1: written, index }): AssetReference[] => {
    const url = written.replaceAll('\\/', '/');
    const role = roleByExtension(url);
    const isLoaded = LOADS_NEXT_STRING.test(source.slice(Math.max(0, index - 200), index));
    const isMeant =
      isLoaded || hasGeneratedPart(url) || LIKELY_HASH.test(url) || (/^\/\w/.test(url) && role !== 'data');
    return role && isMeant ? [{ url, role, isGuess: true }] : [];
  });
}

export function findScriptReferences(source: string): AssetReference[] {
  const imports = findImports(source);
  const { references, explained } = findScriptLoads(source);
  for (const { url } of imports) if (!isUrl(url)) explained.add(url);
  // A whole URL from the root is the same from every base, so the guess was right.
  const guesses = guessFileReferences(source).filter(
    ({ url }) => !explained.has(url) || (/^(?:\/|https?:)/.test(url) && references.some((load) => load.url === url)),
  );
  return [...imports, ...guesses, ...references];
}

export function findImportMapReferences(json: string): AssetReference[] {
  return Array.from(json.matchAll(/:\s*"((?:[^"\\]|\\\/)+)"/g), ([, url]) => url.replaceAll('\\/', '/'))
    .filter((url) => isUrl(url) && !url.endsWith('/'))
    .map((url) => ({ url, role: 'module' }));
}

/** The icons and screenshots of a web app's manifest. */
export function findManifestReferences(json: string): AssetReference[] {
  const urls = Array.from(json.matchAll(/"src"\s*:\s*"((?:[^"\\]|\\\/)+)"/g), ([, url]) => url.replaceAll('\\/', '/'));
  if (/"icons"\s*:/.test(json)) return urls.map((url) => ({ url, role: 'icon' }));
  // In other data, a `src` may be anything.
  return urls.filter((url) => roleByExtension(url) === 'image').map((url) => ({ url, role: 'image', isGuess: true }));
}
