// Says which rule or variable is the reason for a changed style.

import { bothSides, type Pair } from '../../../base/sides.js';
import { clip, listSome, oneLine } from '../../../base/text-helpers.js';
import type { DrawnNode } from '../../../browser/drawn-page-types.js';
import { normalizeSelector } from '../../../css/format-css-for-report.js';
import { listSelectorClasses } from '../../../css/read-selector-names.js';
import { findHashPair, hasGeneratedPart } from '../../../noise/detect-build-hashes-in-names.js';
import type { AlignedPages } from '../aligned-pages.js';
import type { Declaration } from './cascade.js';
import type { StyleOrigin, Winners } from './find-edited-declarations.js';

/** A rule's whole selector list after its media queries, such as `@media print › a, b`. */
export const formatRulePath = ({ rule }: Declaration): string =>
  `${rule.media ?? ''}${normalizeSelector(rule.selector)}`;

function nameRule({ selector }: Declaration): string {
  const name = clip(normalizeSelector(selector), 40);
  return name === '*' ? 'the reset (*)' : /^\w+$/.test(name) ? `the rule for <${name}>` : name;
}

/** The classes of the winning rules that a build generated. Their names tell a reader nothing. */
export function listGeneratedClasses({ before, after }: Winners): string[] {
  const [old, now] = [before, after].map((declaration) => listSelectorClasses(declaration?.selector ?? ''));
  const renamed = old.flatMap((oldName) =>
    now.flatMap((name) => (oldName !== name && findHashPair(oldName, name) ? [oldName, name] : [])),
  );
  return [...renamed, ...[...old, ...now].filter(hasGeneratedPart)];
}

/** The element's tag and the classes that it has on both sides, less the generated ones. */
export function nameElement({ before, after }: Pair<DrawnNode>): string {
  const [element, pseudo = ''] = after.label.split(/(?=::)/);
  const [tag, ...classes] = element.split('.');
  const kept = classes.filter((name) => before.label.split(/\.|::/).includes(name) && !hasGeneratedPart(name));
  return [tag, ...kept].join('.') + pseudo;
}

export function describeGeneratedRule(drawn: AlignedPages, nodes: Pair<DrawnNode>): string {
  let holder: DrawnNode | undefined = nodes.after;
  while (holder && holder.name !== '#text')
    holder = drawn.listChildren('after', holder).find((child) => !child.isHidden && !child.name.startsWith('::'));
  const words = holder ? ` "${clip(oneLine(holder.text), 30)}"` : '';
  return `the styles of ${clip(nameElement(nodes), 50)}${words} changed`;
}

export function describeReason({ winners, isEdited, variables }: StyleOrigin): string {
  const { before, after } = bothSides((side) => winners[side] && nameRule(winners[side]));
  const names = listSome(
    variables.map((variable) => (variable.after ?? variable.before)?.longhand ?? ''),
    2,
  );
  if (!isEdited) return `${names} changed, which ${after ?? 'a style attribute'} reads`;
  if (!after) return `${before} no longer sets it`;
  if (!before) return `${after} now sets it`;
  const { value = '', longhand = '' } = winners.after ?? {};
  if (before !== after) return `${after} sets it, in place of ${before}`;
  if (/^(?:initial|currentcolor)$/.test(value))
    return `${after} no longer sets ${longhand.endsWith('color') ? 'a colour' : 'it'}`;
  const read = Array.from(value.matchAll(/var\(\s*(--[^\s,)]+)/g), ([, name]) => name);
  return read.length === 1 && !winners.before?.value.includes(read[0])
    ? `${after} now reads ${read[0]}`
    : `${after} was edited`;
}
