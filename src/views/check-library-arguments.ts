// Checks the arguments of the library's `textDiff`, `structureDiff` and `delta`.

import { SiteDiffError } from '../base/errors.js';

/** Fills in defaults. Names may also be spelled as in Ruby (`markup_from`), and an unknown one is an error. */
export function applyDefaults<T extends object>(caller: string, given: object, defaults: T): T {
  const options = { ...defaults };
  for (const [written, value] of Object.entries(given)) {
    const name = written.replace(/_([a-z])/g, (_, letter: string) => letter.toUpperCase());
    if (!Object.hasOwn(defaults, name)) {
      throw new SiteDiffError(
        `${caller}: unknown option "${written}"; expected one of ${Object.keys(defaults).join(', ')}`,
      );
    }
    if (value !== undefined)
      Object.assign(options, { [name]: Array.isArray(defaults[name as keyof T]) ? [value].flat() : value });
  }
  return options;
}

export function checkMarkup(caller: string, documents: unknown[]): void {
  const wrong = documents.findIndex((document) => typeof document !== 'string');
  if (wrong >= 0) throw new SiteDiffError(`${caller}: document ${wrong + 1} must be a string of markup`);
}
