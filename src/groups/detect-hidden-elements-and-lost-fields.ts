// Detects from a change's values that an element is newly hidden or a form field is lost. Such a change would otherwise
// pass for one more edited attribute or tag.

import type { ChangeTrait } from '../compare/change.js';
import type { LocatedChange } from './change-with-locations.js';

const HIDING_CLASS = /(?:^|\s)(?:hidden|hide|is-hidden|d-none|invisible)(?!\S)/;
const HIDING_STYLE = /display: ?none|visibility: ?(?:hidden|collapse)|(?<![\w-])opacity: ?0(?![.\d])/i;
const FIELD = /^(?:input|select|textarea|button)$/;

function hasHidingTag(markup: string): boolean {
  const readValues = (name: string): string[] =>
    Array.from(markup.matchAll(new RegExp(`<[^>]* ${name}="([^"]*)"`, 'g')), ([, value]) => value);
  return (
    readValues('class').some((value) => HIDING_CLASS.test(value)) ||
    readValues('style').some((value) => HIDING_STYLE.test(value)) ||
    readValues('hidden').length > 0
  );
}

export function detectLoss(located: LocatedChange): ChangeTrait | undefined {
  const { attribute, element, change } = located;
  const [before, after] = [change.before ?? '', change.after ?? ''];
  const isNew = (pattern: RegExp): boolean => pattern.test(after) && !pattern.test(before);
  if (attribute === 'class') return isNew(HIDING_CLASS) ? 'hides' : undefined;
  if (attribute === 'style') return isNew(HIDING_STYLE) ? 'hides' : undefined;
  // A field without a name is not sent.
  if (FIELD.test(element) && ((attribute === 'name' && !after) || (attribute === 'type' && isNew(/^hidden$/i))))
    return 'form-lost';
  const wrapsOldWords = change.kind === 'added' && (located.isWrapper || located.has('same-words'));
  return wrapsOldWords && hasHidingTag(after) ? 'hides' : undefined;
}
