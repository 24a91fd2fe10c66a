// Compares whether a page's feeds, translations, form targets and media answer. Their content is not compared.

import type { Pair } from '../../base/sides.js';
import { withoutQuery } from '../../base/url-paths.js';
import { type Edit, WHOLE_PAGE } from '../../compare/change.js';
import { withoutTokens } from '../../crawl/detect-state-changing-links.js';
import { withoutGenerated } from '../../noise/detect-build-hashes-in-names.js';
import type { TargetKind } from '../../subresources/find-feed-form-media-urls.js';
import type { FileRules } from './apply-rules-to-files.js';
import type { AssetList, Target, TargetAnswer } from './asset-list-format.js';

const NOUNS: Record<TargetKind, string> = {
  feed: 'A feed',
  translation: 'A translation',
  form: "A form's target",
  media: 'An audio or video file',
};

/** A redirect that was not followed is an answer too. */
export const isAnswering = ({ status, isHtml, leadsTo }: TargetAnswer): boolean =>
  (status === 200 && !isHtml) || !!leadsTo;

/** Unlike a refusal or a timeout, this shows that the target does not exist. */
const isGone = ({ status, isHtml }: TargetAnswer): boolean => status === 404 || status === 410 || !!isHtml;

export function describeAnswer(answer: TargetAnswer): string {
  if (isAnswering(answer)) return 'there';
  if (answer.isHtml) return 'an HTML page in its place';
  return answer.status === 0 ? 'no answer' : `${isGone(answer) ? 'missing' : 'refused'} (${answer.status})`;
}

const toStableName = ({ name }: Target): string => withoutGenerated(withoutQuery(name));

/** The other side's target with the same URL, or else with one that differs only in a hash or a query. */
export function findCounterpart(target: Target, own: AssetList, other: AssetList): Target | undefined {
  const isReplaced = ({ name }: Target): boolean => !own.targets?.some((each) => each.name === name);
  return (
    other.targets?.find(({ name }) => name === target.name) ??
    other.targets?.find((each) => toStableName(each) === toStableName(target) && isReplaced(each))
  );
}

type AnswerChange = Pick<Edit, 'before' | 'after' | 'summary' | 'traits'>;

function diffAnswers(before: Target | undefined, after: Target): AnswerChange | undefined {
  const [old, noun] = [before?.answer, NOUNS[after.kind]];
  if (!after.answer) return undefined;
  // What was found is a file of the same name in a parent folder, as `/about/` is for `/de/about/`.
  const isInParent = before?.name === after.name && (after.answer.dropped ?? 0) > (old?.dropped ?? Infinity);
  const now = isInParent ? { status: 404 } : after.answer;
  const states = { before: old ? describeAnswer(old) : null, after: describeAnswer(now) };
  if (isAnswering(now)) return old && isGone(old) ? { ...states, summary: `${noun} is there now` } : undefined;
  const isLost = old ? isAnswering(old) || (isGone(now) && !isGone(old)) : isGone(now) && !after.isGuess;
  return isLost ? { ...states, summary: `${noun} does not answer`, traits: ['asset-lost', 'target-lost'] } : undefined;
}

export function diffTargets(loads: Pair<AssetList>, rules: FileRules): Edit[] {
  return (loads.after.targets ?? []).flatMap((after): Edit[] => {
    const before = findCounterpart(after, loads.after, loads.before);
    const change = diffAnswers(before, after);
    if (!change) return [];
    const asLink = (target: Target | undefined) => target && { role: 'data' as const, name: target.name };
    if (after.kind === 'media' && rules.removesImage({ before: asLink(before), after: asLink(after) })) return [];
    const [name, section] = [withoutTokens(after.name), toStableName(after)];
    const spot = { ...WHOLE_PAGE, element: 'file', section };
    return [{ ...change, kind: 'asset', subject: { type: 'file', name }, file: name, context: section, spot }];
  });
}
