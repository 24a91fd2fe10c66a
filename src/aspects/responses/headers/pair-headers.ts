import { bothSides, type Pair, SIDES } from '../../../base/sides.js';
import type { HeaderValues } from '../normalize-headers.js';
import type { StoredResponse } from '../status-redirects-headers-format.js';
import { INVALID } from './header-parsing-helpers.js';
import { type HeaderPair, pairCookies } from './parse-and-pair-cookies.js';

function pairValues(headers: Pair<HeaderValues>): HeaderPair[] {
  const keys = new Set([...Object.keys(headers.before), ...Object.keys(headers.after)]);
  return Array.from(keys, (key) => ({ key, ...bothSides((side) => headers[side][key] ?? null) }));
}

/** The values of each header and cookie on both sides. If one record is a legacy one, both are read in its form. */
export function pairHeaders(responses: Pair<StoredResponse>): HeaderPair[] {
  const { before, after } = responses;
  const legacy = bothSides((side) => responses[side].legacyHeaders ?? responses[side].headers);
  if (!before.cookies || !after.cookies) return pairValues(legacy);
  return [
    ...pairValues({ before: before.headers, after: after.headers }).map((pair) => keepLegacyWording(pair, legacy)),
    ...pairCookies({ before: before.cookies, after: after.cookies }),
  ];
}

/**
 * A change's id holds its values, and users store ids. So a change keeps its legacy values where those show it and are
 * the same text, but for the spaces after commas and the mark of an invalid value.
 */
function keepLegacyWording(pair: HeaderPair, legacy: Pair<HeaderValues>): HeaderPair {
  const values = bothSides((side) => legacy[side][pair.key] ?? null);
  const simplify = (value: string | null): string | undefined => value?.replaceAll(INVALID, '').replaceAll(', ', ',');
  const isSameText = SIDES.every((side) => simplify(values[side]) === simplify(pair[side]));
  return isSameText && pair.before !== pair.after && values.before !== values.after ? { ...pair, ...values } : pair;
}
