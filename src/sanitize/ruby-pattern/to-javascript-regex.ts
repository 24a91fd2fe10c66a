// Translates a Ruby pattern to a JavaScript regex where both mean the same. Most do, and JavaScript's engine is many
// times as fast as the backtracking matcher.

import {
  childrenOf,
  contains,
  listCaptures,
  type PatternNode,
  type RepeatNode,
  type RubyPattern,
} from './parse-to-syntax-tree.js';

/** The pattern as JavaScript source for the `u` flag; undefined if that could match otherwise than Ruby. */
export function translateToJavaScript({ groups, names }: RubyPattern): string | undefined {
  const namesByNumber = new Map(Array.from(names, ([name, [number]]) => [number, name]));
  let isEquivalent = [...names].every(([name, numbers]) => numbers.length === 1 && /^[a-z_]\w*$/i.test(name));
  const giveUp = (): string => {
    isEquivalent = false;
    return '';
  };

  /** `captured` are the groups that are sure to have matched by then. */
  const translate = (node: PatternNode, captured: number[]): string => {
    switch (node.kind) {
      case 'character':
      case 'anchor':
        return node.source;
      case 'sequence': {
        const capturedSoFar = [...captured];
        return node.children.reduce((source, next) => {
          const longer = source + translate(next, capturedSoFar);
          capturedSoFar.push(...listCertainCaptures(next));
          return longer;
        }, '');
      }
      case 'either':
        return `(?:${node.children.map((option) => translate(option, captured)).join('|')})`;
      case 'capture':
        return `(${namesByNumber.has(node.number) ? `?<${namesByNumber.get(node.number)}>` : ''}${translate(node.body, captured)})`;
      case 'look':
        // JavaScript matches a look-behind from right to left, so its groups may capture other text than Ruby's.
        if (node.isBehind && listCaptures(node).length > 0) return giveUp();
        return `(?${node.isBehind ? '<' : ''}${node.isNegated ? '!' : '='}${translate(node.body, captured)})`;
      case 'repeat':
        return translateRepeat(node, translate(node.body, captured)) ?? giveUp();
      case 'atomic': {
        const { body } = node;
        const isRun = body.kind === 'repeat' && body.body.kind === 'character' && !body.isLazy && body.max === Infinity;
        return isRun ? `${translate(body, captured)}(?!${translate(body.body, captured)})` : giveUp();
      }
      case 'reference': {
        // To JavaScript a group that took no part is the empty text; in Ruby the reference fails.
        const number = names.get(String(node.group))?.[0] ?? Number(node.group);
        return captured.includes(number) && !node.ignoreCase ? `(?:\\${number})` : giveUp();
      }
      default:
        return giveUp();
    }
  };

  const source = translate(groups[0], []);
  return isEquivalent ? source : undefined;
}

function translateRepeat(repeat: RepeatNode, body: string): string | undefined {
  const { min, max, isLazy } = repeat;
  // JavaScript rejects an iteration that matches the empty text, and looks for a longer one. Ruby accepts it and stops.
  if (mayBeEmpty(repeat.body)) {
    if (min !== 0 || max !== 1) return undefined;
    return isLazy ? `(?:|${body})` : `(?:${body}|)`;
  }
  // JavaScript clears a repeat's groups at each iteration, and Ruby keeps them.
  if (max > 1 && listCertainCaptures(repeat.body).length < listCaptures(repeat.body).length) return undefined;
  return `(?:${body})${quantifier(repeat)}`;
}

function quantifier({ min, max, isLazy }: RepeatNode): string {
  return `{${min},${max === Infinity ? '' : max}}${isLazy ? '?' : ''}`;
}

function mayBeEmpty(node: PatternNode): boolean {
  if (node.kind === 'character') return false;
  if (node.kind === 'either') return node.children.some(mayBeEmpty);
  if (node.kind === 'look' || (node.kind === 'repeat' && node.min === 0)) return true;
  return childrenOf(node).every(mayBeEmpty);
}

/** The groups that capture in every match of a node. */
function listCertainCaptures(node: PatternNode): number[] {
  const mayBeSkipped =
    node.kind === 'either' || (node.kind === 'repeat' && node.min === 0) || (node.kind === 'look' && node.isNegated);
  if (mayBeSkipped) return [];
  return [...(node.kind === 'capture' ? [node.number] : []), ...childrenOf(node).flatMap(listCertainCaptures)];
}

/**
 * Regex source that matches wherever the node does, and perhaps elsewhere. `isWhole` says that it covers the node to
 * its end.
 */
export function buildPrefilter(node: PatternNode): { source: string; isWhole: boolean } {
  switch (node.kind) {
    case 'character':
    case 'anchor':
      return { source: node.source, isWhole: true };
    case 'keep':
    case 'look':
    case 'search-start':
      return { source: '', isWhole: true };
    case 'capture':
      return buildPrefilter(node.body);
    case 'either': {
      const options = node.children.map(buildPrefilter);
      const source = `(?:${options.map((option) => option.source).join('|')})`;
      return { source, isWhole: options.every((option) => option.isWhole) };
    }
    case 'sequence': {
      const prefilters = node.children.map(buildPrefilter);
      const last = prefilters.findIndex(({ isWhole }) => !isWhole);
      const used = last < 0 ? prefilters : prefilters.slice(0, last + 1);
      return { source: used.map(({ source }) => source).join(''), isWhole: last < 0 };
    }
    case 'repeat': {
      const { source, isWhole } = buildPrefilter(node.body);
      // The prefilter drops look-arounds, and a repeat without them could backtrack far more.
      if (isWhole && !contains(node, ({ kind }) => kind === 'look'))
        return { source: `(?:${source})${quantifier(node)}`, isWhole };
      return { source: node.min > 0 ? source : '', isWhole: false };
    }
    default:
      return { source: node.kind === 'atomic' ? buildPrefilter(node.body).source : '', isWhole: false };
  }
}
