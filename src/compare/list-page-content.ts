// Lists what markup gives a visitor, whatever tags hold it: words, links, images, frames and scripts.

import { contentHash } from '../base/hash.js';
import { clip } from '../base/text-helpers.js';
import { collapseSpace } from '../html/dom-helpers.js';
import { unescapePrinted } from '../html/escape.js';
import { listAddresses, listMoney, namesAmount, STRIKES } from './amounts-and-addresses.js';

export interface ContentItem {
  /** The same wherever the item stands. */
  key: string;
  /** The item in words. For a price or a cell, that includes the words before it, so that two cannot swap unnoticed. */
  label: string;
  /** Whether it matters how often the page has the item. One link to a page is as good as two. */
  isCounted?: true;
  /** For a text: a hash of the kinds of the elements around it, within the body. */
  nesting?: string;
  /** The text is that of a link. */
  isLinked?: boolean;
}

const TOKEN =
  /<!--[\s\S]*?-->|<(script|style|template)\b([^>]*)(?<!\/)>([\s\S]*?)<\/\1>|<\/([^\s>]+)>|<([^\s/>]+)([^>]*)>|([^<]+)/g;
const CONTENT_ATTRIBUTE = /^(?:href|src|poster|data|action|formaction|content|alt|placeholder|value|on\w+)$/;
/** A short text with a sum of money says little without the words before it. */
const MAX_PRICE_LENGTH = 25;
const HIDES = / (?:hidden="|style="[^"]*display: ?none)/;
const NOUNS: Record<string, string> = {
  a: 'the link to',
  link: 'the <link> to',
  img: 'the image',
  iframe: 'the frame',
  script: 'the script',
};

const quote = (text: string): string => `"${clip(text, 60)}"`;

/** An element's tag and classes. Numbers are left out, as in `post-12` they name the content. */
export const describeKind = (tag: string, attributes: string): string =>
  `${tag} ${/ class="([^"]*)"/.exec(attributes)?.[1].replace(/\d+/g, '') ?? ''}`;

/** Undefined for an attribute that is only about the design, such as `class`. */
export function toAttributeItem(tag: string, attribute: string, value: string): ContentItem | undefined {
  const holdsKeyValue =
    attribute.startsWith('data-') && (namesAmount(attribute) || listAddresses(value, 'urls').length > 0);
  if (tag === 'button' && attribute === 'aria-label')
    return { key: `button ${value}`, label: `the button ${quote(value)}` };
  if (!value || !(holdsKeyValue || CONTENT_ATTRIBUTE.test(attribute))) return undefined;
  const isUrl = /^(?:href|src)$/.test(attribute);
  if (isUrl && (tag === 'use' || value.startsWith('#'))) return undefined;
  const label = `${(isUrl && NOUNS[tag]) || `the ${attribute === 'alt' ? 'alt text' : attribute}`} ${quote(value.replace('[site]', '') || '/')}`;
  return { key: `${attribute}=${value}`, label };
}

function listAttributeItems(tag: string, attributes: string): ContentItem[] {
  if (tag === 'link' && / rel="(?:stylesheet|preload|preconnect|dns-prefetch)"/.test(attributes)) return [];
  return Array.from(attributes.matchAll(/ ([^ =]+)="([^"]*)"/g)).flatMap(
    ([, name, value]) => toAttributeItem(tag, name, unescapePrinted(value)) ?? [],
  );
}

export const toTextItem = (text: string): ContentItem => ({ key: text, label: quote(text), isCounted: true });

/** `markup` is a normal form or a part of one. */
export function listContent(markup: string): ContentItem[] {
  const items: ContentItem[] = [];
  const open: { tag: string; state: string; nesting: string }[] = [];
  let lastWords = '';
  let hasRowWords = false;
  /** The link that is open and has had no words yet. */
  let link: ContentItem | undefined;
  for (const [whole, rawTag, rawAttributes, code, endTag, tag, attributes, characters] of markup.matchAll(TOKEN)) {
    const { state = '', nesting = '' } = open.at(-1) ?? {};
    if (rawTag === 'script') {
      items.push(...listAttributeItems(rawTag, rawAttributes));
      const text = collapseSpace(code);
      if (text) items.push({ key: contentHash(text), label: `the script ${quote(text)}` });
    } else if (endTag) {
      const at = open.findLastIndex((element) => element.tag === endTag);
      if (at >= 0) open.length = at;
      if (endTag === 'a') link = undefined;
    } else if (tag) {
      const own = listAttributeItems(tag, attributes);
      items.push(...own);
      if (tag === 'tr') hasRowWords = false;
      if (tag === 'a' && !attributes.endsWith('/')) link = own.find(({ key }) => key.startsWith('href='));
      const ownState = HIDES.test(attributes) ? ' (hidden)' : STRIKES.test(whole) ? ' (struck out)' : '';
      const ownNesting = tag === 'body' ? '' : contentHash(nesting + describeKind(tag, attributes));
      if (!attributes.endsWith('/')) open.push({ tag, state: ownState || state, nesting: ownNesting });
    } else if (characters) {
      const text = collapseSpace(unescapePrinted(characters));
      if (!/[\p{L}\p{N}\p{Sc}]/u.test(text)) continue;
      // A menu leads to most pages, so a link is told by its words as well.
      if (link) link.label = link.label.replace(/^the link/, () => `the link ${quote(text)}`);
      link = undefined;
      const isPrice = (text.length <= MAX_PRICE_LENGTH && listMoney(text).length > 0) || /^\d+[.,]\d\d$/.test(text);
      const needsContext = isPrice || (hasRowWords && open.some((element) => element.tag === 'td'));
      hasRowWords = true;
      items.push({
        ...toTextItem(text),
        nesting,
        isLinked: open.some((element) => element.tag === 'a'),
        label: quote(needsContext ? `${clip(lastWords, 30)} ${text}`.trim() : text) + state,
      });
      if (!needsContext) lastWords = text;
    }
  }
  return items;
}
