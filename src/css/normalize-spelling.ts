// One spelling for what only a formatter or a minifier would spell otherwise.

import type { Node } from 'postcss-value-parser';
import { valueParser } from './value-parser.js';

const ESCAPE = /\\(?:([\da-f]{1,6})(?:\r\n|[ \t\n])?|\r?\n|(.))/gis;
/** What would not be seen in a report, or would end the string. */
const NEEDS_ESCAPE = /["\\]|(?![ \n])[\p{C}\p{Z}]/gu;

function characterOf(code: number): string {
  const isCharacter = code > 0 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
  return isCharacter ? String.fromCodePoint(code) : '\ufffd';
}

function quoted(written: string): string {
  const escaped = (sign: string): string =>
    /["\\]/.test(sign) ? `\\${sign}` : `\\${sign.codePointAt(0)?.toString(16)} `;
  // A line break that is not escaped ends the string, so it must not equal one that is.
  const text = written.replace(
    new RegExp(`${ESCAPE.source}|${NEEDS_ESCAPE.source}`, 'gisu'),
    (all, code, sign = '') => {
      const meant = !all.startsWith('\\') ? all : code ? characterOf(parseInt(code, 16)) : sign;
      return meant === '\n' ? '\\a ' : meant.replace(NEEDS_ESCAPE, escaped);
    },
  );
  return `"${text}"`;
}

const STRING_OR_COMMENT = /("(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\\[\da-f]{1,6}\s?|\\.)|\/\*.*?\*\//gis;

export function spellSelector(selector: string): string {
  const literals: string[] = [];
  return selector
    .replace(STRING_OR_COMMENT, (_, literal) => (literal ? `\0${literals.push(literal) - 1}\0` : ''))
    .replace(/\s+/g, ' ')
    .replace(/\[[^\]]*\]/g, (test) => test.replace(/ ?([~|^$*]?=) ?/, '$1'))
    .replace(/ ?([>+~](?!=)) ?/g, ' $1 ')
    .replace(/ ?, ?/g, ', ')
    .replace(/(?<=[([]) | (?=[)\]])/g, '')
    .replace(/(?<!:):(before|after|first-line|first-letter)\b/g, '::$1')
    .replace(/\0(\d+)\0/g, (_, index) =>
      /^["']/.test(literals[index]) ? quoted(literals[index].slice(1, -1)) : literals[index],
    )
    .replace(/="(-?[a-z_][\w-]*)"/gi, '=$1')
    .trim();
}

function spellWord(word: string, mayDropUnit: boolean): string {
  if (/^#(?:[\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i.test(word))
    return word.toLowerCase().replace(/^#(.)\1(.)\2(.)\3(?:(.)\4)?$/, '#$1$2$3$4');
  const [, number, unit] = /^([+-]?(?:\d*\.\d+|\d+))([a-z%]*)$/i.exec(word) ?? [];
  if (number === undefined) return word;
  if (mayDropUnit && Number(number) === 0 && /^(?:px|r?em|pt)$/i.test(unit)) return '0';
  // `1.0` is no integer where one is needed, and a sign matters in `calc()`.
  const short = number.replace(/^([+-]?)\./, '$10.').replace(/(\.\d*[1-9])0+$/, '$1');
  return (unit ? short.replace(/\.0+$/, '') : short) + unit.toLowerCase();
}

const UNCLOSED = ' (not closed)';

/** Quotes count only where the URL is invalid without them. */
function spellUrl(nodes: Node[]): string {
  const spell = ({ type, value }: Node): string =>
    type === 'string' && /[\s"'()]/.test(value) ? quoted(value) : value;
  return nodes.map(spell).join('');
}

function spellNodes(nodes: Node[], mayDropUnit: boolean): string {
  const spellNode = (node: Node): string => {
    if (node.type === 'space' || node.type === 'comment') return ' ';
    if (node.type === 'string') return quoted(node.value) + (node.unclosed ? UNCLOSED : '');
    if (node.type === 'div') return node.value === '/' ? '/' : `${node.value} `;
    if (node.type !== 'function') return spellWord(node.value, mayDropUnit);
    const name = node.value.startsWith('--') ? node.value : node.value.toLowerCase();
    const inner = name === 'url' ? spellUrl(node.nodes) : spellNodes(node.nodes, false);
    return `${name}(${inner}${node.unclosed ? UNCLOSED : ')'}`;
  };
  return nodes
    .map(spellNode)
    .filter((text, index, all) => text !== ' ' || !all[index - 1]?.endsWith(' '))
    .join('')
    .trim();
}

/** Elsewhere, as in a variable, in `flex` or in `opacity`, `0px` and `0` do not mean the same. */
const TAKES_LENGTHS =
  /^(?!--|border-image)(?:.*-)?(?:margin|padding|border|outline|inset|top|right|bottom|left|width|(?<!line-)height|size(?!-adjust)|gap|spacing|indent|shadow|background|position|origin|offset|basis)(?:-|$)/;

export function spellValue(value: string, property = '--'): string {
  return spellNodes(valueParser()(value).nodes, TAKES_LENGTHS.test(property) && property !== 'tab-size');
}
