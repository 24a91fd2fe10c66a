// Words selectors and values for a report, with the same white space, quotes, escapes, case and numbers however the
// file is formatted. The wording goes into stored ids, so it must not change. It never decides what is equal.

import type { Node } from 'postcss-value-parser';
import { valueParser } from './lazy-postcss-value-parser.js';
import { decodeCodePoint } from './tokenize.js';

const ESCAPE = /\\(?:([\da-f]{1,6})(?:\r\n|[ \t\n])?|\r?\n|(.))/gis;
/** The characters that would be invisible in a report, or would end the string. */
const NEEDS_ESCAPE = /["\\]|(?![ \n])[\p{C}\p{Z}]/gu;

/** What looks like white space or like nothing, but is neither to CSS. */
const INVISIBLE = /(?![ \t\n\r\f])[\p{Cc}\p{Cf}\p{Z}]/gu;

const escapeCharacter = (character: string): string =>
  /["\\]/.test(character) ? `\\${character}` : `\\${character.codePointAt(0)?.toString(16)} `;

/** Writes a byte-order mark or a no-break space as an escape. */
export const revealCharacters = (text: string): string => text.replace(INVISIBLE, escapeCharacter);

function normalizeString(written: string): string {
  // A line break that is not escaped ends the string, so it must not equal one that is.
  const text = written.replace(
    new RegExp(`${ESCAPE.source}|${NEEDS_ESCAPE.source}`, 'gisu'),
    (match, code, character = '') => {
      const decoded = !match.startsWith('\\') ? match : code ? decodeCodePoint(parseInt(code, 16)) : character;
      return decoded === '\n' ? '\\a ' : decoded.replace(NEEDS_ESCAPE, escapeCharacter);
    },
  );
  return `"${text}"`;
}

const STRING_OR_COMMENT = /("(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\\[\da-f]{1,6}[ \t\n\r\f]?|\\.)|\/\*.*?\*\//gis;

export function normalizeSelector(selector: string): string {
  const literals: string[] = [];
  return revealCharacters(selector)
    .replace(STRING_OR_COMMENT, (_, literal) => (literal ? `\0${literals.push(literal) - 1}\0` : ''))
    .replace(/[ \t\n\r\f]+/g, ' ')
    .replace(/\[[^\]]*\]/g, (attributeSelector) => attributeSelector.replace(/ ?([~|^$*]?=) ?/, '$1'))
    .replace(/ ?([>+~](?!=)) ?/g, ' $1 ')
    .replace(/ ?, ?/g, ', ')
    .replace(/(?<=[([]) | (?=[)\]])/g, '')
    .replace(/(?<!:):(before|after|first-line|first-letter)\b/g, '::$1')
    .replace(/\0(\d+)\0/g, (_, index) =>
      /^["']/.test(literals[index]) ? normalizeString(literals[index].slice(1, -1)) : literals[index],
    )
    .replace(/="(-?[a-z_][\w-]*)"/gi, '=$1')
    .trim();
}

function normalizeWord(word: string, mayDropUnit: boolean): string {
  if (/^#(?:[\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i.test(word))
    return word.toLowerCase().replace(/^#(.)\1(.)\2(.)\3(?:(.)\4)?$/, '#$1$2$3$4');
  const [, number, unit] = /^([+-]?(?:\d*\.\d+|\d+))([a-z%]*)$/i.exec(word) ?? [];
  if (number === undefined) return revealCharacters(word);
  if (mayDropUnit && Number(number) === 0 && /^(?:px|r?em|pt)$/i.test(unit)) return '0';
  // `1.0` is no integer where one is needed, and a sign matters in `calc()`.
  const short = number.replace(/^([+-]?)\./, '$10.').replace(/(\.\d*[1-9])0+$/, '$1');
  return (unit ? short.replace(/\.0+$/, '') : short) + unit.toLowerCase();
}

const UNCLOSED = ' (not closed)';

/** Quotes count only where the URL is invalid without them. */
function normalizeUrl(nodes: Node[]): string {
  const normalizeNode = ({ type, value }: Node): string =>
    type === 'string' && /[\s"'()]/.test(value) ? normalizeString(value) : value;
  return nodes.map(normalizeNode).join('');
}

function normalizeNodes(nodes: Node[], mayDropUnit: boolean): string {
  const normalizeNode = (node: Node): string => {
    if (node.type === 'space' || node.type === 'comment') return ' ';
    if (node.type === 'string') return normalizeString(node.value) + (node.unclosed ? UNCLOSED : '');
    if (node.type === 'div') return node.value === '/' ? '/' : `${node.value} `;
    if (node.type !== 'function') return normalizeWord(node.value, mayDropUnit);
    const name = revealCharacters(node.value.startsWith('--') ? node.value : node.value.toLowerCase());
    const inner = name === 'url' ? normalizeUrl(node.nodes) : normalizeNodes(node.nodes, false);
    return `${name}(${inner}${node.unclosed ? UNCLOSED : ')'}`;
  };
  return nodes
    .map(normalizeNode)
    .filter((text, index, all) => text !== ' ' || !all[index - 1]?.endsWith(' '))
    .join('')
    .trim();
}

/** The properties in which `0px` is shown as `0`. */
const SHOWS_BARE_ZERO =
  /^(?!--|border-image)(?:.*-)?(?:margin|padding|border|outline|inset|top|right|bottom|left|width|(?<!line-)height|size(?!-adjust)|gap|spacing|indent|shadow|background|position|origin|offset|basis)(?:-|$)/;

export function normalizeValue(value: string, property = '--'): string {
  return normalizeNodes(valueParser()(value).nodes, SHOWS_BARE_ZERO.test(property) && property !== 'tab-size');
}

export function normalizeAtRule(name: string, params: string): string {
  const normalized = normalizeValue(params)
    .replace(/ ?([<>]=?|=) ?(?=[^"]*$)/g, ' $1 ')
    .replace(/\)(?=[a-z])(?=[^"]*$)/gi, ') ');
  const shown = name === 'import' ? normalizeValue(params).replace(/^url\("?(.*?)"?\)/, '"$1"') : normalized;
  return `@${revealCharacters(name)} ${shown}`.trim();
}
