// For each kind of change in HTML, the rules that could hide it. They have no selector yet, and none has been tried.

import { type ChildNode, type Element, isTag } from 'domhandler';
import { escapeRegex } from '../../base/text.js';
import type { Edit } from '../../compare/change.js';
import { VOID } from '../../html/elements.js';
import { classesOf, collapseSpace, textOf } from '../../html/nodes.js';
import { getParentElement } from '../../html/selector-for.js';
import { changedParts } from './changed-parts.js';
import { attributeHolder, COMMENT, textHolder } from './holders.js';
import { isWrapper, type Occurrence } from './occurrences.js';
import { presenceDrafts, textPattern } from './presence-drafts.js';
import type { Target } from './selectors.js';
import { type Draft, valueDrafts } from './value-drafts.js';
import { withAnyValues } from './value-kinds.js';

/** The ways to hide an occurrence, narrowest first. Each takes one rule or a few. */
export function draftsFor(occurrence: Occurrence): Draft[][] {
  const { edit, nodes } = occurrence;
  const [node] = nodes;
  if (edit.kind === 'text') return forText(edit, node);
  if (edit.kind === 'comment') return forComment(edit, node);
  if (edit.kind === 'spacing') return forSpacing(edit, node);
  if ((edit.kind === 'added' || edit.kind === 'removed') && !isWrapper(edit)) return presenceDrafts(occurrence);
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
  if (edit.subject.type !== 'attribute-order') return [];
  return [[{ rule: { type: 'sort_attributes' }, target: { element: node }, hides: 'the order of attributes' }]];
}

function forText({ before, after }: Edit, node: ChildNode): Draft[][] {
  const element = getParentElement(node);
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
  const element = getParentElement(node);
  return [
    ...(element ? valueDrafts(old, now, COMMENT, { element }) : []),
    ...valueDrafts(old, now, COMMENT).filter((drafts) => drafts.every(({ hasWords }) => hasWords)),
  ];
}

function forAttribute({ subject, before, after }: Edit, element: Element): Draft[][] {
  const attribute = subject.type === 'attribute' ? subject.attribute : '';
  const target = { element, changing: attribute };
  if (attribute === 'class' && collapseSpace(before ?? '') !== collapseSpace(after ?? ''))
    return forClasses(before ?? '', after ?? '', element);
  if (before !== null && after !== null) return valueDrafts(before, after, attributeHolder(attribute, before), target);
  const value = before ?? after ?? '';
  const matches = textPattern([value]).pattern;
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
  let element = getParentElement(right);
  while (element && !textOf(element).includes(joined) && !textOf(element).includes(spaced))
    element = getParentElement(element);
  element ??= getParentElement(right);
  if (!element || second === undefined) return [];
  const word = (text: string): string => (/^<\w+>$/.test(text) ? `${text.slice(0, -1)}\\b[^>]*>` : withAnyValues(text));
  const tags = '(?:<[^>]*>)*';
  const rule = { pattern: `(${word(first)}${tags})\\s+(?=${tags}${word(second)})`, substitute: '\\1' };
  return [[{ rule, target: { element, hasWords: true }, hides: 'the space between two words' }]];
}
