// For each kind of change in HTML, the rules that could hide it. They have no selector yet, and none has been tried.

import { type ChildNode, type Element, isComment, isTag, isText } from 'domhandler';
import { escapeRegex } from '../../base/text.js';
import type { Edit } from '../../compare/change.js';
import { VOID } from '../../html/elements.js';
import { classesOf, collapseSpace, textOf } from '../../html/nodes.js';
import { isFoundIn } from '../../sanitize/ruby-regex.js';
import { changedParts } from './changed-parts.js';
import { attributeHolder, COMMENT, textHolder } from './holders.js';
import { attributeIn, isWrapper, type Occurrence } from './occurrences.js';
import type { Target } from './selectors.js';
import { type Draft, valueDrafts } from './value-drafts.js';
import { literal, withAnyValues } from './value-kinds.js';

const LONGEST_QUOTE = 120;
const MOST_NODES = 8;

/** The ways to hide an occurrence, narrowest first. Each takes one rule or a few. */
export function draftsFor(occurrence: Occurrence): Draft[][] {
  const { edit, nodes } = occurrence;
  const [node] = nodes;
  if (edit.kind === 'text') return forText(edit, node);
  if (edit.kind === 'comment') return forComment(edit, node);
  if (edit.kind === 'spacing') return forSpacing(edit, node);
  if ((edit.kind === 'added' || edit.kind === 'removed') && !isWrapper(edit))
    return nodes.length > MOST_NODES ? [] : [nodes.flatMap((one) => forPresence(one, occurrence))];
  if (!isTag(node)) return [];
  if (edit.kind === 'attribute') return forAttribute(edit, node);
  if (edit.kind === 'element') return forName(edit, node);
  if (isWrapper(edit))
    return [
      [
        {
          rule: { type: 'unwrap' },
          target: { element: node, isOneSided: true },
          hides: 'a wrapper with its attributes, but not what it holds',
        },
      ],
    ];
  if (!edit.where.endsWith('order of attributes')) return [];
  return [[{ rule: { type: 'sort_attributes' }, target: { element: node }, hides: 'the order of attributes' }]];
}

const parentOf = ({ parent }: ChildNode): Element | undefined => (parent && isTag(parent) ? parent : undefined);

function forText({ before, after }: Edit, node: ChildNode): Draft[][] {
  const element = parentOf(node);
  if (!element || before === null || after === null) return [];
  if (collapseSpace(before) !== collapseSpace(after))
    return valueDrafts(before.trim(), after.trim(), textHolder(node, element), { element, changing: '#text' });
  const hides = 'how white space is written, but no word';
  return (['tidy_whitespace', 'collapse_whitespace'] as const).map((type) => [
    { rule: { type }, target: { element }, hides },
  ]);
}

function forComment({ before, after }: Edit, node: ChildNode): Draft[][] {
  const [old, now] = [before, after].map((comment) => (comment ?? '').slice('<!--'.length, -'-->'.length).trim());
  const element = parentOf(node);
  return [
    ...(element ? valueDrafts(old, now, COMMENT, { element }) : []),
    ...valueDrafts(old, now, COMMENT).filter((drafts) => drafts.every(({ hasWords }) => hasWords)),
  ];
}

function forAttribute({ where, before, after }: Edit, element: Element): Draft[][] {
  const attribute = attributeIn(where);
  const target = { element, changing: attribute };
  if (attribute === 'class' && collapseSpace(before ?? '') !== collapseSpace(after ?? ''))
    return forClasses(before ?? '', after ?? '', element);
  if (before !== null && after !== null) return valueDrafts(before, after, attributeHolder(attribute, before), target);
  const value = before ?? after ?? '';
  const matches = value.length <= LONGEST_QUOTE ? `\\A${withAnyValues(value)}\\z` : startOf(value);
  return [
    [
      {
        rule: { type: 'remove_attribute', attribute, matches },
        target,
        hides: 'whether an attribute with such a value is there',
      },
    ],
  ];
}

function forClasses(before: string, after: string, element: Element): Draft[][] {
  const [old, now] = [classesOf(element), collapseSpace(after).split(' ').filter(Boolean)];
  const [gone, added] = [old.filter((name) => !now.includes(name)), now.filter((name) => !old.includes(name))];
  const target: Target = { element, changing: gone.map((name) => `.${name}`).join(' ') };
  const names = [...gone, ...added].join(' ');
  if (!names) return [[{ rule: { type: 'sort_classes' }, target, hides: 'the order of classes' }]];
  const isGenerated = changedParts(before, after).every(({ kind }) => kind !== 'text');
  return [
    ...(isGenerated ? valueDrafts(before, after, attributeHolder('class', before), target) : []),
    [{ rule: { type: 'remove_class', class: names }, target, hides: 'whether these classes are there' }],
  ];
}

function forName({ after }: Edit, element: Element): Draft[][] {
  const [old, now] = [escapeRegex(element.name), (after ?? '').slice(1, -1)];
  if (!/^[\w:-]+$/.test(now) || VOID.has(element.name) !== VOID.has(now)) return [];
  const rule = VOID.has(now)
    ? { pattern: `\\A<${old}\\b`, substitute: `<${now}` }
    : { pattern: `(?m)\\A<${old}\\b(.*)</${old}>\\z`, substitute: `<${now}\\1</${now}>` };
  const hides = 'which of the two names an element has';
  return [[{ rule, target: { element, isOneSided: true, hasOwnWords: true }, hides }]];
}

function forSpacing({ before, after }: Edit, right: ChildNode): Draft[][] {
  const [spaced, joined] = [before ?? '', after ?? ''].sort((a, b) => b.length - a.length);
  const [first, second] = spaced.split(' ');
  let element = parentOf(right);
  while (element && !textOf(element).includes(joined) && !textOf(element).includes(spaced)) element = parentOf(element);
  element ??= parentOf(right);
  if (!element || second === undefined) return [];
  const word = (text: string): string => (/^<\w+>$/.test(text) ? `${text.slice(0, -1)}\\b[^>]*>` : withAnyValues(text));
  const tags = '(?:<[^>]*>)*';
  const rule = { pattern: `(${word(first)}${tags})\\s+(?=${tags}${word(second)})`, substitute: '\\1' };
  return [[{ rule, target: { element, hasWords: true }, hides: 'the space between two words' }]];
}

/** A node that one side lacks. Unless it has a name of its own, its words tell it from its neighbours. */
function forPresence(node: ChildNode, { selectors }: Occurrence): Draft[] {
  const text = isComment(node) ? node.data : textOf(node);
  const matches = text.trim().length <= LONGEST_QUOTE ? `\\A\\s*${withAnyValues(text.trim())}\\s*\\z` : startOf(text);
  if (!isTag(node)) {
    const element = parentOf(node);
    if (isText(node) && !text.trim()) return [];
    const rule = { type: isText(node) ? 'remove_text' : 'remove_comments', matches } as const;
    return [
      {
        rule,
        target: element && { element, changing: '#text', hasWords: true },
        hides: `whether such a ${isText(node) ? 'text' : 'comment'} is there`,
      },
    ];
  }
  const target = { element: node, isOneSided: true };
  if (selectors.isOneOfAKind(node))
    return [{ rule: { type: 'remove' }, target, hides: 'an element, whatever it holds', isBroad: true }];
  if (!text.trim())
    return [
      { rule: { type: 'remove', matches: '\\A\\s*\\z' }, target, hides: 'whether an element with no text is there' },
    ];
  // The normal form has lost the white space between tags, which the rule will meet.
  const source = matchingAcrossTags(node);
  const actsOn = (element: Element): boolean => isFoundIn({ source, flags: '' }, textOf(element));
  return [
    {
      rule: { type: 'remove', matches: source },
      target: { ...target, hasWords: true, actsOn },
      hides: 'an element with these words, and its markup',
    },
  ];
}

function matchingAcrossTags(element: Element): string {
  const texts = (node: ChildNode): string[] =>
    isText(node) ? [node.data.trim()] : isTag(node) ? node.children.flatMap(texts) : [];
  const pieces: string[] = [];
  let room = LONGEST_QUOTE;
  for (const text of texts(element).filter(Boolean)) {
    if (text.length > room) return `\\A\\s*${[...pieces, withAnyValues(firstWordsOf(text, room))].join('\\s*')}`;
    pieces.push(withAnyValues(text));
    room -= text.length;
  }
  return `\\A\\s*${pieces.join('\\s*')}\\s*\\z`;
}

function firstWordsOf(text: string, length: number): string {
  const start = [...text].slice(0, length).join('');
  return /\s/.test(start) ? start.replace(/\s+\S*$/, '') : start;
}

const startOf = (text: string): string => `\\A\\s*${literal(firstWordsOf(text.trim(), LONGEST_QUOTE))}`;
