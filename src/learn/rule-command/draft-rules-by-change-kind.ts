// For each kind of change in HTML, the rules that could hide it. They have no selector yet, and none has been tried.

import { type ChildNode, type Element, isTag } from 'domhandler';
import { escapeRegex } from '../../base/text-helpers.js';
import type { Edit } from '../../compare/change.js';
import { getParentElement } from '../../html/build-selector.js';
import { classesOf, collapseSpace, textOf } from '../../html/dom-helpers.js';
import { VOID } from '../../html/element-categories.js';
import type { SelectorTarget } from './choose-selector.js';
import { draftMaskingRules, type RuleDraft } from './draft-masking-rules.js';
import { buildWholeTextPattern, draftRemovalRules } from './draft-removal-rules.js';
import { findChangedValues } from './find-changed-values.js';
import { generalizeValues } from './generalize-text-to-pattern.js';
import { type ChangeOccurrence, isWrapper } from './locate-change-in-page.js';
import { COMMENT, describeAttributeContainer, describeTextContainer } from './surrounding-markup-patterns.js';

/** The ways to hide an occurrence, narrowest first. Each takes one rule or a few. */
export function draftRules(occurrence: ChangeOccurrence): RuleDraft[][] {
  const { edit, nodes } = occurrence;
  const [node] = nodes;
  if (edit.kind === 'text') return draftForText(edit, node);
  if (edit.kind === 'comment') return draftForComment(edit, node);
  if (edit.kind === 'spacing') return draftForSpacing(edit, node);
  if ((edit.kind === 'added' || edit.kind === 'removed') && !isWrapper(edit)) return draftRemovalRules(occurrence);
  if (!isTag(node)) return [];
  if (edit.kind === 'attribute') return draftForAttribute(edit, node);
  if (edit.kind === 'element') return draftForTagName(edit, node);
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

function draftForText({ before, after }: Edit, node: ChildNode): RuleDraft[][] {
  const element = getParentElement(node);
  if (!element || before === null || after === null) return [];
  if (collapseSpace(before) !== collapseSpace(after))
    return draftMaskingRules(before.trim(), after.trim(), describeTextContainer(node, element), {
      element,
      changing: '#text',
    });
  const hides = 'how white space is written, but no word';
  return (['tidy_whitespace', 'collapse_whitespace'] as const).map((type) => [
    { rule: { type }, target: { element }, hides },
  ]);
}

function draftForComment({ before, after }: Edit, node: ChildNode): RuleDraft[][] {
  const [old, now] = [before, after].map((comment) => (comment ?? '').slice('<!--'.length, -'-->'.length).trim());
  const element = getParentElement(node);
  return [
    ...(element ? draftMaskingRules(old, now, COMMENT, { element }) : []),
    ...draftMaskingRules(old, now, COMMENT).filter((drafts) => drafts.every(({ hasWords }) => hasWords)),
  ];
}

function draftForAttribute({ subject, before, after }: Edit, element: Element): RuleDraft[][] {
  const attribute = subject.type === 'attribute' ? subject.attribute : '';
  const target = { element, changing: attribute };
  if (attribute === 'class' && collapseSpace(before ?? '') !== collapseSpace(after ?? ''))
    return draftForClasses(before ?? '', after ?? '', element);
  if (before !== null && after !== null)
    return draftMaskingRules(before, after, describeAttributeContainer(attribute, before), target);
  const value = before ?? after ?? '';
  const matches = buildWholeTextPattern([value]).pattern;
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

function draftForClasses(before: string, after: string, element: Element): RuleDraft[][] {
  const [old, now] = [classesOf(element), collapseSpace(after).split(' ').filter(Boolean)];
  const [gone, added] = [old.filter((name) => !now.includes(name)), now.filter((name) => !old.includes(name))];
  const target: SelectorTarget = { element, changing: gone.map((name) => `.${name}`).join(' ') };
  const names = [...gone, ...added].join(' ');
  if (!names) return [[{ rule: { type: 'sort_classes' }, target, hides: 'the order of classes' }]];
  const isGenerated = findChangedValues(before, after, true).every(({ kind }) => kind !== 'text');
  return [
    ...(isGenerated ? draftMaskingRules(before, after, describeAttributeContainer('class', before), target) : []),
    [{ rule: { type: 'remove_class', class: names }, target, hides: 'whether these classes are there' }],
  ];
}

function draftForTagName({ after }: Edit, element: Element): RuleDraft[][] {
  const [old, now] = [escapeRegex(element.name), (after ?? '').slice(1, -1)];
  if (!/^[\w:-]+$/.test(now) || VOID.has(element.name) !== VOID.has(now)) return [];
  const rule = VOID.has(now)
    ? { pattern: `\\A<${old}\\b`, substitute: `<${now}` }
    : { pattern: `(?m)\\A<${old}\\b(.*)</${old}>\\z`, substitute: `<${now}\\1</${now}>` };
  const hides = 'which of the two names an element has';
  return [[{ rule, target: { element, isOneSided: true, hasOwnWords: true }, hides }]];
}

function draftForSpacing({ before, after }: Edit, right: ChildNode): RuleDraft[][] {
  const [spaced, joined] = [before ?? '', after ?? ''].sort((a, b) => b.length - a.length);
  const [first, second] = spaced.split(' ');
  let element = getParentElement(right);
  while (element && !textOf(element).includes(joined) && !textOf(element).includes(spaced))
    element = getParentElement(element);
  element ??= getParentElement(right);
  if (!element || second === undefined) return [];
  const word = (text: string): string =>
    /^<\w+>$/.test(text) ? `${text.slice(0, -1)}\\b[^>]*>` : generalizeValues(text);
  const tags = '(?:<[^>]*>)*';
  const rule = { pattern: `(${word(first)}${tags})\\s+(?=${tags}${word(second)})`, substitute: '\\1' };
  return [[{ rule, target: { element, hasWords: true }, hides: 'the space between two words' }]];
}
