// Groups like edits that differ only in a number, such as the anchors of many links or the revisions of many pages.

import { groupBy } from '../base/group-by.js';
import { formatCount } from '../base/text-helpers.js';
import type { LocatedChange } from './change-with-locations.js';
import { findKeyValue } from './detect-amounts-and-addresses.js';
import { type GroupDraft, quoteExcerpt } from './group-types-and-ranks.js';
import { findMostSevereRank } from './rank-changes-by-severity.js';

const MIN_CHANGES = 3;
const NUMBER = /(\d+(?:\.\d+)*)/;
/** What counts edits, builds or views. Any other number in a text may be a price, a stock or a house's number. */
const COUNTER_BEFORE =
  /(?:(?:^|[^a-z])(?:rev|build|changeset|commit|oldid)|revision|views?|viewed|accessed)(?:[ _-]?(?:id|no|number))?\W{0,4}$/i;
const COUNTER_AFTER = /^ (?:views|hits|visits|revisions|edits)\b/i;
/** The name in front of a number in an anchor, as in `#index-`, or in a query, as in `?oldid=`. */
const URL_PART_BEFORE = /#[^#\s]*$|[?&][\w-]+=$/;
const PRODUCT_PARAMETER = /^[?&](?:id|p|product|item|sku|add-to-cart|qty|quantity)=/i;

interface NumberEdit {
  located: LocatedChange;
  /** The same for like edits. */
  key: string;
  /** The first edited number with its name, on each side. */
  examples: string[];
}

function nameNumber(located: LocatedChange, left: string, right: string): string | undefined {
  const inUrl = /^(?:xlink:)?href$/.test(located.attribute ?? '') ? URL_PART_BEFORE.exec(left)?.[0] : undefined;
  if (inUrl) return PRODUCT_PARAMETER.test(inUrl) ? undefined : inUrl;
  const lead = left.slice(-40);
  if (COUNTER_BEFORE.test(lead || (located.attribute ?? ''))) return /[?&]?[\p{L}_-]*\W*$/u.exec(lead)?.[0];
  return COUNTER_AFTER.test(right) ? '' : undefined;
}

function parseNumberEdit(located: LocatedChange): NumberEdit | undefined {
  const { kind, before, after, isCut } = located.change;
  if (before === null || after === null || isCut || !/^(?:text|attribute|comment|script|data)$/.test(kind))
    return undefined;
  // The odd parts are the numbers.
  const [old, now] = [before.split(NUMBER), after.split(NUMBER)];
  const edited = old.flatMap((part, at) => (part === now[at] ? [] : [at]));
  if (old.length !== now.length || edited.length === 0 || edited.some((at) => at % 2 === 0)) return undefined;
  const names = edited.map((at) => nameNumber(located, old.slice(0, at).join(''), old[at + 1]));
  if (names.includes(undefined) || findKeyValue(located)) return undefined;
  const [first] = edited;
  const unit = COUNTER_AFTER.exec(old[first + 1])?.[0] ?? '';
  const kinds = new Set(names.map((name) => name?.replace(/^#.*/, '#').replace(/^[?&]/, '')));
  return {
    located,
    key: `${located.attribute ?? kind} ${[...kinds]} ${unit}`,
    examples: [old, now].map((parts) => names[0] + parts[first] + unit),
  };
}

export function groupEditsOfNumbers(changes: LocatedChange[]): GroupDraft[] {
  const edits = changes.flatMap((located) => parseNumberEdit(located) ?? []);
  return [...groupBy(edits, ({ key }) => key).values()].flatMap((alike): GroupDraft[] => {
    // One number that is replaced by one other everywhere is a substitution.
    if (alike.length < MIN_CHANGES || new Set(alike.map(({ examples }) => examples.join())).size === 1) return [];
    const members = alike.map(({ located }) => located);
    const [old, now] = alike[0].examples.map((example) => quoteExcerpt(example));
    const { attribute, change } = members[0];
    const where = attribute ? ` of ${attribute}` : change.kind === 'text' ? '' : ` in a ${change.kind}`;
    const isRead = members.some(({ changesVisibleText }) => changesVisibleText);
    const isCode = change.kind === 'script' || change.kind === 'data';
    return [
      {
        title: `${formatCount(members.length)} edits${change.kind === 'data' ? ' in data' : where} differ only in a number, such as ${old} to ${now}`,
        rank: isRead ? 'numbering' : isCode ? 'script' : findMostSevereRank(members),
        members,
      },
    ];
  });
}
