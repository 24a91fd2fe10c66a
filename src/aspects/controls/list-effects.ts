// Words what a press did, in terms that are the same on both sides.

import type { Pair } from '../../base/sides.js';
import { clip } from '../../base/text-helpers.js';
import type { DrawnPart, HeldAction, PressEffect } from '../../browser/control-types.js';
import type { Box } from '../../browser/drawn-page-types.js';
import { maskTokensInText } from '../../noise/mask-tokens-in-messages.js';
import type { Recording } from '../../replay/recording-format.js';
import { normalizeOwnUrl, withoutOwnHost } from '../../site/normalize-own-urls.js';
import { createFileLookup } from '../look/look-up-file-hash-by-url.js';
import { listSentFields } from './list-sent-fields.js';

const FIELD_MARK = /^[☑☐]$/;

export interface Effect {
  verb: 'shows' | 'links to' | 'shows the file' | 'hides' | 'reorders' | 'briefly shows' | 'with' | HeldAction['verb'];
  /** Such as the words that are shown, `POST /cart`, or for `with` a field of the request before it. */
  object: string;
  /** What is compared in place of `object`, such as an image's hash. */
  key?: string;
  /** The text that would stand for it in the page's HTML. Absent if the press has made it. */
  inHtml?: string;
}

export interface Behaviour {
  effects: Effect[];
  /** `much` reaches beyond the control itself. `little` only marks the control, restyles or scrolls. */
  extent: 'much' | 'little' | 'nothing';
  /** Whether something lastingly appears beside the control, and whether anything there changes at all. */
  showsMore: boolean;
  changesMore: boolean;
  /** The verb and object of each request and dialog. */
  actions: string[];
  hasScrolled: boolean;
}

/** A control that no longer opens its menu is dead, even if it still closes another one or reports the click. */
export function isDead({ before, after }: Pair<Behaviour>): boolean {
  if (before.extent !== 'much') return before.extent === 'little' && after.extent === 'nothing';
  const doesLess = (before.showsMore && !after.showsMore) || (before.changesMore && !after.changesMore);
  return after.extent !== 'much' || (doesLess && after.actions.every((action) => before.actions.includes(action)));
}

const isInside = ([x, y, width, height]: Box, [left, top, outerWidth, outerHeight]: Box): boolean =>
  x >= left - 1 && y >= top - 1 && x + width <= left + outerWidth + 1 && y + height <= top + outerHeight + 1;

export function describeBehaviour(effect: PressEffect, recording: Recording): Behaviour {
  const { shown, gone, restyled, reordered, flashed, actions, hasScrolled, controlBox } = effect;
  const base = new URL(recording.base);
  const clean = (text: string): string => maskTokensInText(withoutOwnHost(text, base));
  const toWords = (verb: Effect['verb'], { words, isOld }: Pick<DrawnPart, 'words' | 'isOld'>): Effect[] =>
    words ? [{ verb, object: clean(words), ...(isOld && { inHtml: words }) }] : [];
  const listMade = (verb: Effect['verb'], texts: string[]): Effect[] =>
    texts.flatMap((words) => toWords(verb, { words, isOld: false }));

  const lookUp = createFileLookup(recording);
  const toTarget = ({ name, url, isOld }: DrawnPart): Effect[] => {
    if (!url) return [];
    const inHtml = isOld ? /[^/]*\/?$/.exec(url)?.[0] : undefined;
    if (name === 'a') return [{ verb: 'links to', object: nameUrl(url, recording, url.includes('#')), inHtml }];
    const object = url.startsWith('data:') ? clip(url, 30) : nameUrl(url, recording);
    return [{ verb: 'shows the file', object, key: lookUp(url).content || undefined, inHtml }];
  };
  const toRequest = ({ verb, method = 'GET', url, text = '' }: HeldAction): Effect[] => {
    if (!url) return [{ verb, object: clean(text) }];
    const [, address, query = '', fragment = ''] = /^([^?#]*)(?:\?([^#]*))?(#.*)?$/s.exec(url) as string[];
    const target = `${verb === 'sends' || method !== 'GET' ? `${method} ` : ''}${nameUrl(address + fragment, recording)}`;
    const fields = [...listSentFields(query), ...listSentFields(text)].map(
      ([name, value]): Effect => ({ verb: 'with', object: clean(`&${name}=${value}`).slice(1), inHtml: value }),
    );
    return [{ verb, object: target, inHtml: /[^/]*\/?$/.exec(address)?.[0] }, ...fields];
  };
  // Requests are answered in any order, and some are noted both in the page and by the interceptor.
  const requests = new Map(actions.map(toRequest).map((effects) => [JSON.stringify(effects), effects]));

  const changed = [...shown, ...gone].filter(({ paints }) => paints);
  const isBeyondControl = ({ box, words }: DrawnPart): boolean => !FIELD_MARK.test(words) && !isInside(box, controlBox);
  const changesMore = changed.some(isBeyondControl) || reordered.length + flashed.length > 0;
  const doesMuch = changesMore || actions.length > 0;
  return {
    effects: [
      ...shown.flatMap((part) => toWords('shows', part)),
      ...shown.flatMap(toTarget),
      ...gone.flatMap((part) => toWords('hides', part)),
      ...listMade('reorders', reordered),
      // On the way to a lasting result, the words in between depend on timing.
      ...listMade('briefly shows', shown.some(({ words }) => words) ? [] : flashed),
      ...[...requests.keys()].sort().flatMap((key) => requests.get(key) as Effect[]),
    ],
    extent: doesMuch ? 'much' : changed.length + restyled.length > 0 || hasScrolled ? 'little' : 'nothing',
    showsMore: shown.some((part) => part.paints && isBeyondControl(part)),
    changesMore,
    actions: Array.from(requests.values(), ([{ verb, object }]) => `${verb} ${object}`).sort(),
    hasScrolled,
  };
}

/** A page's own URL is written as `this page`, so that one form on many pages does the same on all of them. */
function nameUrl(url: string, recording: Recording, mayBeHere = true): string {
  if (url.startsWith('blob:')) return 'a file that a script made';
  if (/^wss?:/.test(url)) return `a web socket to ${nameUrl(url.replace('ws', 'http'), recording)}`;
  if (!/^https?:/.test(url)) return maskTokensInText(url);
  const [base, from] = [new URL(recording.base), new URL(recording.url)];
  const target = new URL(url);
  // A folder's pages are opened over https.
  if (target.host === from.host) target.protocol = from.protocol;
  const isHere = mayBeHere && target.origin === from.origin && target.pathname === from.pathname;
  const name = normalizeOwnUrl(target.href, from, base);
  return maskTokensInText(isHere ? name.replace(/^[^?#]*/, 'this page') : name);
}

const QUOTED = /^(?:shows|hides|reorders|briefly shows|says|copies|asks for)$/;

/** Such as `shows "Orders", "Help"; sends POST /cart with id=7`. */
export function formatEffects(effects: Effect[]): string {
  return effects
    .map(({ verb, object }, index) => {
      const value = QUOTED.test(verb) ? `"${object}"` : object;
      if (verb === effects[index - 1]?.verb) return `, ${value}`;
      return `${index === 0 ? '' : verb === 'with' ? ' ' : '; '}${verb} ${value}`.trimEnd();
    })
    .join('');
}
