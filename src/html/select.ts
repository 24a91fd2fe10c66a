import type { CheerioAPI } from 'cheerio/slim';
import type { AnyNode, Element } from 'domhandler';
import { lazyRequire } from '../base/lazy-load.js';
import { parse } from './parse.js';

const cheerio = lazyRequire<typeof import('cheerio/slim')>('cheerio/slim');

const engines: CheerioAPI[] = [];

export function select(root: AnyNode, selector: string, isXml = false): Element[] {
  engines[+isXml] ??= cheerio().load('', { xml: isXml });
  return engines[+isXml](root).find(translateNokogiriPseudoClasses(selector)).toArray();
}

/** Why a selector cannot be used, or undefined if it is valid. */
export function findSelectorProblem(selector: string): string | undefined {
  if (!selector.trim()) return 'it is empty';
  const outsideBrackets = selector.replace(/\\.|"[^"]*"|'[^']*'/g, 'x').replace(/\[[^\]]*\]|\([^)]*\)/g, 'x');
  // Cheerio reads `div >` as `div > *`, which would hide more than was asked for.
  if (/[>+~]\s*(?:,|$)/.test(outsideBrackets)) return 'it ends in a combinator';
  try {
    select(parse('<p></p>'), selector);
    return undefined;
  } catch (error) {
    return (error as Error).message;
  }
}

/** In the Ruby SiteDiff `:first`, `:last`, `:eq(n)` and `:nth(n)` count among siblings, and from 1. */
function translateNokogiriPseudoClasses(selector: string): string {
  if (!selector.includes(':')) return selector;
  return selector.replace(
    /\\.|"[^"]*"|'[^']*'|:(?:(first|last)(?![\w-])(?:\(\))?|(eq|nth)(?=\())/g,
    (match, firstOrLast, nth) => {
      if (firstOrLast) return `:${firstOrLast}-of-type`;
      return nth ? ':nth-of-type' : match;
    },
  );
}
