import { bothSides, type Pair } from '../../base/sides.js';
import { type ChangeTrait, type Edit, WHOLE_PAGE } from '../../compare/change.js';
import type { ChangeSubject, ResponsePart } from '../../compare/change-subject-types-and-labels.js';
import { isFailure, isMissing, isUncertain, type PageRecord } from '../../site/page-and-failure-types.js';
import { INVALID } from './headers/header-parsing-helpers.js';
import { SECURITY_HEADERS } from './headers/normalize-security-and-cors-headers.js';
import { pairHeaders } from './headers/pair-headers.js';
import { COOKIES } from './headers/parse-and-pair-cookies.js';
import { type HeaderChoice, isHeaderCompared } from './normalize-headers.js';
import { describeHops, isPermanent, isRedirect, type StoredResponse } from './status-redirects-headers-format.js';

const NOINDEX = /(?:^|[ ,])(?:noindex|none)(?:,|$)/;

/** These words are part of the changes' ids, which users store. They stay, however reports word a subject. */
const ID_WORDS: Record<ResponsePart, string> = {
  status: 'status',
  redirect: 'redirect',
  'canonical-url': 'canonical URL',
  'meta-robots': 'meta robots',
  'unknown-path': 'an unknown path',
  'relative-link': 'a relative link',
};

type ResponseSubject = Extract<ChangeSubject, { type: 'header' | 'response' | 'robots-txt' | 'leaked-url' }>;

function idContext(subject: ResponseSubject): string {
  if (subject.type === 'response') return ID_WORDS[subject.part];
  if (subject.type === 'robots-txt') return `robots.txt, ${subject.section ?? 'this page'}`;
  return subject.type === 'header' ? subject.name : subject.source;
}

export function createResponseEdit(
  about: ResponseSubject | ResponsePart,
  before: string | null,
  after: string | null,
  trait?: ChangeTrait | false,
): Edit {
  const subject: ResponseSubject = typeof about === 'string' ? { type: 'response', part: about } : about;
  const spot = { ...WHOLE_PAGE, element: 'response' };
  return { kind: 'response', subject, context: idContext(subject), before, after, spot, traits: trait ? [trait] : [] };
}

const isVoid = (value: string | null): boolean => value === null || value.endsWith(INVALID);

function classifyHeaderChange(key: string, before: string | null, after: string | null): ChangeTrait | false {
  const isNew = (pattern: RegExp): boolean => pattern.test(after ?? '') && !pattern.test(before ?? '');
  const isLost = (flag: string): boolean => after !== null && !!before?.includes(flag) && !after.includes(flag);
  if (key === 'x-robots-tag') return isNew(NOINDEX) && 'noindex';
  if (key === 'link') return 'canonical';
  const isBroken =
    (key === 'content-type' && before?.split(';')[0] !== after?.split(';')[0]) ||
    (key === 'content-disposition' && isNew(/^attachment/)) ||
    ((Object.hasOwn(SECURITY_HEADERS, key) || key === 'access-control-allow-origin') &&
      isVoid(after) &&
      !isVoid(before)) ||
    (key.startsWith(COOKIES) && ['Secure', 'HttpOnly'].some(isLost));
  return isBroken && 'served-badly';
}

function diffHeaders(responses: Pair<StoredResponse>, choice: HeaderChoice, moved: (path: string) => string): Edit[] {
  return pairHeaders(responses).flatMap(({ key, before, after }) => {
    const followsMove = key === 'link' && before?.replace(/(?<=<)[^>]*/, moved) === after;
    return before !== after && !followsMove && isHeaderCompared(key, choice)
      ? [createResponseEdit({ type: 'header', name: key }, before, after, classifyHeaderChange(key, before, after))]
      : [];
  });
}

/** `moved` gives the path that a before path has now. */
export function diffResponses(
  responses: Pair<StoredResponse>,
  choice: HeaderChoice,
  moved: (path: string) => string,
): Edit[] {
  const { after } = responses;
  const { status, hops } = responses.before;
  const before: StoredResponse = {
    ...responses.before,
    hops: hops.map(([hopStatus, to], index) => [hopStatus, after.hops[index]?.[1] === moved(to) ? moved(to) : to]),
  };
  return [
    ...(status === after.status ? [] : [createResponseEdit('status', `${status}`, `${after.status}`, 'served-badly')]),
    ...diffRedirects(before, after),
    ...diffHeaders(responses, choice, moved),
  ];
}

/** Ignores redirect targets: a file's is often a signed or hashed URL, and its content is compared anyway. */
export function diffFileResponses(responses: Pair<StoredResponse>, choice: HeaderChoice): Edit[] {
  const withoutTargets = bothSides(
    (side): StoredResponse => ({
      ...responses[side],
      hops: responses[side].hops.map(([status]) => [status, 'another URL']),
    }),
  );
  return diffResponses(withoutTargets, choice, (path) => path).map((edit) => ({
    ...edit,
    context: `${edit.context} of a file`,
  }));
}

function diffRedirects(before: StoredResponse, after: StoredResponse): Edit[] {
  const [old, now] = [before, after].map(describeHops);
  if (old === now) return [];
  const isWorse =
    after.hops.length > Math.max(1, before.hops.length) ||
    (before.hops.every(isPermanent) && !after.hops.every(isPermanent));
  const hasSameTargets = before.hops.map(([, to]) => to).join() === after.hops.map(([, to]) => to).join();
  // A 301 that became a 302 is one edit, wherever it leads.
  const values = hasSameTargets
    ? [before, after].map(({ hops }) => hops.map(([status]) => status).join(', then '))
    : [old, now];
  return [createResponseEdit('redirect', values[0] || null, values[1] || null, isWorse && 'served-badly')];
}

/** These statuses mean that the run lacks a login, and say nothing about a page. */
const LOGIN_STATUSES = [401, 407];

/** For a page that one side refuses. A 404 is reported as a removed page, and a passing failure as an error. */
export function refusalEdits(pages: Pair<PageRecord>): Edit[] {
  const { before, after } = bothSides((side) => {
    const page = pages[side];
    if (!isFailure(page)) return '200';
    if (page.isLoop) return 'a loop of redirects';
    return isUncertain(page) || isMissing(page) || LOGIN_STATUSES.includes(page.status ?? 0)
      ? undefined
      : `${page.status}`;
  });
  if (!before || !after || before === after) return [];
  // The id holds the target, so that accepting a redirect never covers another.
  const target =
    isFailure(pages.after) && isRedirect(pages.after) ? ` to ${new URL(pages.after.redirect).pathname}` : '';
  return [createResponseEdit('status', before, after + target, after !== '200' && 'served-badly')];
}
