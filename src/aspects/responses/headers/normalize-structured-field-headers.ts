// The headers that are structured fields (RFC 9651). One error anywhere makes a browser ignore the whole header.

import { lazyRequire } from '../../../base/lazy-load.js';
import {
  combineLines,
  type HeaderNormalizer,
  joinSorted,
  markInvalid,
  toLowerAscii,
} from './header-parsing-helpers.js';

type Member = [value: unknown, parameters: Map<string, unknown>];

interface StructuredHeaders {
  parseItem(text: string): Member;
  parseDictionary(text: string): Map<string, Member>;
  serializeBareItem(value: unknown): string;
  serializeParameters(parameters: Member[1]): string;
  ParseError: ErrorConstructor;
}

const library = lazyRequire<StructuredHeaders>('structured-headers');

function normalizeField(lines: string[], format: (value: string) => string | undefined): string {
  const value = combineLines(lines);
  try {
    return format(value) ?? markInvalid(value);
  } catch (error) {
    if (error instanceof library().ParseError) return markInvalid(value);
    throw error;
  }
}

/** For a header that is one of some tokens, such as `same-origin; report-to="main"`. */
export const createPolicyNormalizer =
  (policies: string[]): HeaderNormalizer =>
  (lines) =>
    normalizeField(lines, (value) => {
      const { parseItem, serializeBareItem } = library();
      const [item, parameters] = parseItem(value);
      const policy = serializeBareItem(item);
      // The only parameter in use, `report-to`, is ignored unless it is a string.
      const strings = [...parameters].filter(([, text]) => typeof text === 'string');
      const formatted = strings.map(([name, text]) => `${name}=${serializeBareItem(text).replace(/^"(\w+)"$/, '$1')}`);
      return policies.includes(policy) ? [policy, ...formatted.sort()].join('; ') : undefined;
    });

/** Tokens such as `self` have case. Strings are origins, which have none. */
function formatAllowlist([value, parameters]: Member): string {
  const { serializeBareItem, serializeParameters } = library();
  const allowlist = Array.isArray(value)
    ? `(${joinSorted(value.map(formatAllowlist), ' ')})`
    : serializeBareItem(typeof value === 'string' ? toLowerAscii(value) : value);
  return allowlist + serializeParameters(parameters);
}

/** Of two entries for one feature, the last wins. */
export const permissionsPolicy: HeaderNormalizer = (lines) =>
  normalizeField(lines, (value) =>
    joinSorted(Array.from(library().parseDictionary(value), ([name, member]) => `${name}=${formatAllowlist(member)}`)),
  );
