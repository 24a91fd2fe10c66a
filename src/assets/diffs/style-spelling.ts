// One spelling for what only a formatter or a minifier would spell otherwise.

import type { Node } from 'postcss-value-parser';
import { valueParser } from '../references/in-style.js';

const quoted = (text: string): string =>
  `"${text.replace(/\\?(["'])|\\./gs, (all, mark) => (mark === '"' ? '\\"' : (mark ?? all)))}"`;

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
    .replace(/="([a-z_][\w-]*)"/gi, '=$1')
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

function spellNodes(nodes: Node[], mayDropUnit: boolean): string {
  const spellNode = (node: Node): string => {
    if (node.type === 'space' || node.type === 'comment') return ' ';
    if (node.type === 'string') return quoted(node.value);
    if (node.type === 'div') return node.value === '/' ? '/' : `${node.value} `;
    if (node.type !== 'function') return spellWord(node.value, mayDropUnit);
    const name = node.value.startsWith('--') ? node.value : node.value.toLowerCase();
    const inner = name === 'url' ? node.nodes.map(({ value }) => value).join('') : spellNodes(node.nodes, false);
    return `${name}(${inner}${node.unclosed ? '' : ')'}`;
  };
  return nodes
    .map(spellNode)
    .reduce((text, next) => (next === ' ' && text.endsWith(' ') ? text : text + next), '')
    .trim();
}

/** In a variable, and as a basis in `flex`, `0px` and `0` do not mean the same. */
export function spellValue(value: string, property = '--'): string {
  return spellNodes(valueParser()(value).nodes, !/^--|flex$|^line-height$|^font$/.test(property));
}
