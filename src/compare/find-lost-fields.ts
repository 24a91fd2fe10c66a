// Tells a form that is gone from one that has only moved, by what the whole page has on each side.

import type { Pair } from '../base/sides.js';

const FORM_TAG = /<(form|select|textarea|input)(?=[ />])([^>]*)>|<(button)(?=[ />])([^>]*)>|<\/form>/g;

interface Field {
  /** What the field is, wherever it stands. */
  name: string;
  /** The form that sends it. */
  form: string;
}

const readAttributes = (attributes: string, names: string[]): (string | undefined)[] =>
  names.map((name) => new RegExp(` ${name}="([^"]*)"`).exec(attributes)?.[1]);

function readInnerWords(markup: string, tag: string, start: number): string {
  const inner = markup.slice(start, start + 5000).split(`</${tag}>`)[0];
  return inner.replace(/<[^>]*>|\s+/g, '');
}

function listFields(markup: string): Field[] {
  let form = '';
  return Array.from(markup.matchAll(FORM_TAG)).flatMap((match) => {
    const [tag, attributes] = [match[1] ?? match[3], match[2] ?? match[4]];
    if (!tag || tag === 'form') form = tag ? JSON.stringify(readAttributes(attributes, ['action', 'method'])) : '';
    if (!tag) return [];
    // A button is known by its label, and a list by its options.
    const hasWords = (tag === 'button' || tag === 'select') && !attributes.endsWith('/');
    const words = hasWords ? readInnerWords(markup, tag, match.index + match[0].length) : '';
    const facts = readAttributes(attributes, ['type', 'name', 'disabled', 'hidden', words ? 'form' : 'aria-label']);
    return [{ name: JSON.stringify([tag, tag === 'form' ? form : facts, words]), form }];
  });
}

/** Gives a test of whether removed markup holds a form or a field that the page now has less often, or in another form. */
export function createLostFieldTest(pages: Pair<string>): (removed: string) => boolean {
  const spare = new Map<string, number>();
  for (const { name, form } of listFields(pages.after)) spare.set(form + name, (spare.get(form + name) ?? 0) + 1);
  const lost = new Set<string>();
  for (const { name, form } of listFields(pages.before)) {
    const left = spare.get(form + name) ?? 0;
    if (left === 0) lost.add(name);
    else spare.set(form + name, left - 1);
  }
  return (removed) => listFields(removed).some(({ name }) => lost.has(name));
}
