// Patterns for the markup around a text: in an element, an attribute, a comment or a line of a file.

import { type ChildNode, type Element, isTag } from 'domhandler';
import { escapeRegex } from '../../base/text-helpers.js';
import { textOf } from '../../html/dom-helpers.js';
import { RAW_TEXT, VOID } from '../../html/element-categories.js';
import { escapeText } from '../../html/escape.js';
import { chooseQuote } from '../writing/escape-text-for-regex.js';
import type { TextContainer } from './build-masking-patterns.js';

const leaveUnescaped = (text: string): string => text;

/** One text among the children of the selected element. */
export function describeTextContainer(text: ChildNode, parent: Element): TextContainer {
  const { prev, next } = text;
  // A change's values come without the no-break spaces at their ends, which \s does not match.
  const padding = /^\s*[^\S -~\t\n\r\f]|[^\S -~\t\n\r\f]\s*$/.test(textOf(text)) ? '[[:space:]]*' : '\\s*';
  const tagBefore = (node: ChildNode): string => {
    if (!isTag(node)) return '-->';
    return VOID.has(node.name) ? `<${node.name}\\b[^>]*>` : `</${escapeRegex(node.name)}>`;
  };
  const tagAfter = (node: ChildNode): string => (isTag(node) ? `<${escapeRegex(node.name)}\\b` : '<!--');
  const edges = {
    opens: `${prev ? tagBefore(prev) : '\\A<[^>]*>'}${padding}`,
    closes: `${padding}${next ? tagAfter(next) : '</[^>]*>\\z'}`,
  };
  return RAW_TEXT.has(parent.name)
    ? { ...edges, leadsIn: '', leadsOut: '', stops: '', isProse: false, escapeMarkup: leaveUnescaped }
    : { ...edges, leadsIn: '', leadsOut: '[^<>]*<', stops: '<>', isProse: true, escapeMarkup: escapeText };
}

/** One attribute of the selected element, and not of those inside it. */
export function describeAttributeContainer(name: string, value: string): TextContainer {
  const quote = chooseQuote(value);
  const opens = `\\A<[^>]*? ${escapeRegex(name)}=${quote}`;
  const escapeMarkup = (text: string): string =>
    quote === '"' ? escapeText(text).replaceAll('"', '&quot;') : escapeText(text);
  const isCode = /^(?:href|src|srcset|action|style|on\w+)$/.test(name) || /^\s*[[{]/.test(value);
  return {
    opens: `${opens}${/^\s/.test(value) ? '\\s*' : ''}`,
    closes: `${/\s$/.test(value) ? '\\s*' : ''}${quote}`,
    leadsIn: `${opens}[^${quote}]*?`,
    leadsOut: '',
    stops: quote,
    isProse: !isCode,
    escapeMarkup,
  };
}

export const COMMENT: TextContainer = {
  opens: '<!--\\s*',
  closes: '\\s*-->',
  leadsIn: '<!--(?:(?!-->)[\\s\\S])*?',
  leadsOut: '',
  stops: '<>',
  isProse: true,
  escapeMarkup: leaveUnescaped,
};

/** A line of a file that is not HTML. */
export const LINE: TextContainer = {
  opens: '^[ \\t]*',
  closes: '[ \\t\\r]*$',
  leadsIn: '',
  leadsOut: '',
  stops: '',
  isProse: false,
  escapeMarkup: leaveUnescaped,
};

/** Visible text in a normal form, whatever elements the two sides put it in. */
export const VISIBLE_TEXT: TextContainer = {
  opens: '>\\s*',
  closes: '\\s*<',
  leadsIn: '',
  leadsOut: '',
  stops: '<>',
  isProse: true,
  escapeMarkup: escapeText,
  space: '(?:\\s|<[^>]*>)+',
};
