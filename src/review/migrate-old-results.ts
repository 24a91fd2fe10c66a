// Versions 1 and 2 of `results.json` hold a change's subject only as words, in `where`. This file alone reads them back.

import type { Change, DescribedChange } from '../compare/change.js';
import {
  type ChangeSubject,
  cssRuleSubject,
  PAGE,
  type ResponsePart,
} from '../compare/change-subject-types-and-labels.js';

export type StoredChange = Change | DescribedChange;

const RESPONSE_PARTS = new Map<string, ResponsePart>([
  ['status', 'status'],
  ['redirect', 'redirect'],
  ['canonical URL', 'canonical-url'],
  ['meta robots', 'meta-robots'],
  ['an unknown path', 'unknown-path'],
  ['a relative link', 'relative-link'],
]);

export function migrateChange(stored: StoredChange): Change {
  if ('subject' in stored) return stored;
  const { where, ...change } = stored;
  return { ...change, subject: parseWhere(where, change) };
}

function parseWhere(where: string, { kind, file, summary }: Omit<Change, 'subject'>): ChangeSubject {
  if (where === '') return PAGE;
  if (where === file) return { type: 'file', name: where };
  if (kind === 'response') return parseResponse(where, !!summary);
  if (kind === 'look') return parseLook(where);
  if (kind === 'style' && !summary?.startsWith('A stylesheet changed')) return parseCssRule(where);
  if (kind === 'data' && where.startsWith('$')) return { type: 'json-value', path: where };
  return parseMarkup(where, kind === 'attribute');
}

function parseMarkup(where: string, isAttribute: boolean): ChangeSubject {
  const [, tag, field, attribute] = (isAttribute && /^([^[]*)(?:\[name="(.*)"\])?\[(.*)\]$/s.exec(where)) || [];
  if (tag !== undefined) return { type: 'attribute', tag, attribute, ...(field !== undefined && { field }) };
  if (where === 'the rest of the page') return { type: 'rest-of-page' };
  if (where === 'outside the compared part') return { type: 'unselected-part' };
  const [, selector, note] = /^(.*?)(?:, (as a wrapper|order of attributes))?$/s.exec(where) as string[];
  if (note === 'order of attributes') return { type: 'attribute-order', tag: selector };
  return { type: note ? 'wrapper' : 'element', tag: selector.split(/[.#]/)[0], selector };
}

function parseCssRule(where: string): ChangeSubject {
  const [, path = where, property] = /^(.+): ([^\s:()]+|stray text)$/s.exec(where) ?? [];
  return cssRuleSubject(path, property);
}

function parseResponse(where: string, hasSummary: boolean): ChangeSubject {
  const part = RESPONSE_PARTS.get(where);
  if (part) return { type: 'response', part };
  const section = /^robots\.txt, (.*)$/s.exec(where)?.[1];
  if (section !== undefined) return { type: 'robots-txt', ...(section !== 'this page' && { section }) };
  return hasSummary ? { type: 'leaked-url', source: where } : { type: 'header', name: where };
}

/**
 * `p.note: color` can mean a CSS rule or an element's computed style. Both are grouped alike, so either reading works.
 */
function parseLook(where: string): ChangeSubject {
  if (where === 'the page') return { type: 'drawn-element' };
  if (where === 'the page: redirect') return { type: 'client-redirect' };
  if (/^(?:\/|(?:https?|data|blob):)/.test(where)) return { type: 'file', name: where };
  const [, selector, names] = /^(.+): (style|[\w-]+(?:, [\w-]+)+)$/s.exec(where) ?? [];
  if (selector) return { type: 'computed-style', selector, properties: names === 'style' ? [] : names.split(', ') };
  return /^@|: /.test(where) ? parseCssRule(where) : { type: 'drawn-element', selector: where };
}
