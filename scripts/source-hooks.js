// Node's module hooks for src/, where the import of a .js file means the .ts file beside it.
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { transformSync } from 'rolldown/utils';

const SOURCE = new URL('../src/', import.meta.url).href;

export function resolve(specifier, context, next) {
  const url = /^(?:\.|file:)/.test(specifier) ? new URL(specifier, context.parentURL).href : '';
  return url.startsWith(SOURCE) ? { url: url.replace(/\.js$/, '.ts'), shortCircuit: true } : next(specifier, context);
}

export function load(url, context, next) {
  if (!url.startsWith(SOURCE)) return next(url, context);
  const file = fileURLToPath(url);
  const { code, map, errors } = transformSync(file, fs.readFileSync(file, 'utf8'), { sourcemap: true });
  if (errors.length > 0) throw new SyntaxError(errors[0].message);
  const encodedMap = Buffer.from(JSON.stringify(map)).toString('base64');
  const source = `${code}\n//# sourceMappingURL=data:application/json;base64,${encodedMap}`;
  return { format: 'module', source, shortCircuit: true };
}
