// Files and inline code that the browser newly fails to load or refuses.

import { groupBy } from '../base/group-by.js';
import type { Pair } from '../base/sides.js';
import { clip, listSome } from '../base/text-helpers.js';
import { withoutQuery } from '../base/url-paths.js';
import type { RefusalReason, RefusedKind } from '../browser/collect-script-and-load-errors.js';
import type { ChangeTrait, Edit } from '../compare/change.js';
import type { ChangeKindInfo } from '../compare/change-kinds.js';
import { describeSubject, isAttribute } from '../compare/change-subject-types-and-labels.js';
import { withoutTokens } from '../crawl/detect-state-changing-links.js';
import type { LocatedChange } from '../groups/change-with-locations.js';
import type { GroupDraft } from '../groups/group-types-and-ranks.js';
import { LIKELY_HASH, withoutGenerated } from '../noise/detect-build-hashes-in-names.js';
import type { Refusal } from './read-script-and-load-errors.js';
import type { Recording } from './recording-format.js';

export const LOAD_ERROR_KINDS = {
  'load-error': {
    label: 'Load error',
    namesSubject: true,
    foundIn: 'browser',
    noRule: 'No rule hides a file that the browser refuses. settings.asset_exclude leaves a file out.',
  },
} satisfies Record<string, ChangeKindInfo>;

const NOUNS: Record<RefusedKind, [file: string, inline: string]> = {
  script: ['A script', 'An inline script'],
  stylesheet: ['A stylesheet', 'An inline style'],
  font: ['A font', 'An inline font'],
  frame: ['A frame', 'An inline frame'],
  image: ['An image', 'An inline image'],
  data: ['A request for data', 'A request for data'],
};

const REASONS: Record<RefusalReason, { label: string; predicate: string; trait?: ChangeTrait }> = {
  status: { label: 'status', predicate: 'is missing' },
  html: { label: 'an HTML page', predicate: 'has an HTML page in its place' },
  type: { label: 'MIME type', predicate: 'is refused for its MIME type' },
  integrity: { label: 'integrity', predicate: 'fails its integrity check', trait: 'refused-by-integrity' },
  insecure: { label: 'mixed content', predicate: 'is refused as mixed content' },
  cors: { label: 'CORS', predicate: 'is refused by CORS' },
  'resource-policy': { label: 'resource policy', predicate: 'is refused by its Cross-Origin-Resource-Policy' },
  framing: { label: 'framing', predicate: 'is refused by its X-Frame-Options or frame-ancestors' },
  policy: {
    label: 'content security policy',
    predicate: 'is refused by the content security policy',
    trait: 'refused-by-policy',
  },
  nonce: {
    label: 'nonce',
    predicate: 'is refused, as its nonce does not match the content security policy',
    trait: 'refused-by-policy',
  },
  damaged: { label: 'damaged', predicate: 'is damaged' },
  worker: { label: 'no worker', predicate: 'does not start as a worker' },
};

const describeReason = ({ reason, detail }: Refusal): string => [REASONS[reason].label, detail].join(' ').trim();

const describeTarget = ({ name, kind, outline }: Refusal): string =>
  name ? withoutTokens(name) : `inline ${kind === 'stylesheet' ? 'style' : kind} "${outline}"`;

export const describeRefusal = (refusal: Refusal): string =>
  `${clip(describeTarget(refusal), 120)} (${describeReason(refusal)})`;

/** Goes into ids, so it has no host, query or build hash. */
function toStableName({ kind, name, outline }: Refusal): string {
  const path = name && withoutQuery(name).replace(/^\w+:\/\/[^/]*/, '//');
  return `${kind} ${path ? withoutGenerated(path.replace(LIKELY_HASH, '*')) : `inline ${outline}`}`;
}

/** Whether the before side also failed to load this file or inline code, for whatever reason. */
export function wasRefused(refusal: Refusal, earlier: Refusal[], { files }: Recording): boolean {
  const { name, count } = refusal;
  // Files such as `/load.php?modules=a` and `/load.php?modules=b` have one stable name.
  if (name && Object.hasOwn(files, name)) return earlier.some((old) => old.name === name);
  const alike = earlier.filter((old) => toStableName(old) === toStableName(refusal));
  return alike.reduce((sum, old) => sum + old.count, 0) >= count;
}

export function createLoadErrorEdit(refusal: Refusal, recordings: Pair<Recording>): Edit {
  const { kind, reason, detail, name } = refusal;
  const { predicate, trait } = REASONS[reason];
  const target = describeTarget(refusal);
  return {
    kind: 'load-error',
    subject: { type: 'file', name: target },
    summary: `${NOUNS[kind][name ? 0 : 1]} ${predicate}${reason === 'status' ? ` (${detail})` : ''}`,
    before: name && Object.hasOwn(recordings.before.files, name) ? 'loaded' : null,
    after: describeReason(refusal),
    identity: `${toStableName(refusal)} ${reason}`,
    ...(name && { file: target }),
    ...(trait && { traits: [trait] }),
  };
}

const isLoadError = ({ change }: LocatedChange): boolean => change.kind === 'load-error';

/** One policy, or one folder that is served wrongly, is one fault however many files it costs. */
export function loadErrorGroups(members: LocatedChange[]): GroupDraft[] {
  const byFault = groupBy(members.filter(isLoadError), (member) => {
    const { after, file = '' } = member.change;
    return member.has('refused-by-policy') ? after : `${after} ${withoutQuery(file).replace(/[^/]*$/, '')}`;
  });
  return Array.from(byFault.values(), (related) => {
    const [first, ...others] = related.map(({ change }) => clip(describeSubject(change.subject), 80));
    const title = `${related[0].change.summary}: ${first}${others.length > 0 ? `; likewise ${listSome(others)}` : ''}`;
    return { title, rank: 'broken', members: related };
  });
}

/** The file that a change is in or about. */
function getFileName({ change: { file, subject } }: LocatedChange): string | undefined {
  const name = file ?? (subject.type === 'file' ? subject.name : undefined);
  return name && withoutGenerated(withoutTokens(name));
}

/** Whether a change is to the refused file, to the reference that names it, or to what has refused it. */
function isSameFault(error: LocatedChange, other: LocatedChange): boolean {
  const { subject, after } = other.change;
  if (error.change.file && getFileName(error) === getFileName(other)) return true;
  const baseName = withoutQuery(error.change.file ?? '').replace(/^.*\//, '');
  const isReference =
    isAttribute(subject, ['src', 'href'], ['script', 'link']) ||
    (subject.type === 'css-rule' && subject.selector.startsWith('@')) ||
    (other.isNodeRun && /^<(?:script|link) [^>]*>(?:<\/script>)?\s*$/.test(after ?? ''));
  if (isReference && baseName && after?.split(/[\s/"'()?#]/).includes(baseName)) return true;
  if (error.has('refused-by-integrity')) return isAttribute(subject, ['integrity']);
  const isPolicy =
    (subject.type === 'header' && subject.name.toLowerCase() === 'content-security-policy') ||
    isAttribute(subject, ['nonce']) ||
    ((other.element === 'meta' || after?.startsWith('<meta ')) &&
      /\b(?:default|script|style|font)-src\b/.test(after ?? ''));
  return error.has('refused-by-policy') && !!isPolicy;
}

/** Maps all changes of one fault to one of them: the lost file that comparing files found, or else the load error. */
export function findLoadErrorCauses(members: LocatedChange[]): Map<LocatedChange, LocatedChange> {
  const causes = new Map<LocatedChange, LocatedChange>();
  // A script error stands in for a load error where there is none: for lost data, and for a refused `eval`.
  const standIns = members.filter(
    (member) => member.change.kind === 'script-error' && (member.change.file || member.has('refused-by-policy')),
  );
  for (const error of [...members.filter(isLoadError), ...standIns]) {
    if (causes.has(error)) continue;
    const paths = new Set(error.paths);
    const related = members.filter(
      (other) =>
        other !== error &&
        !isLoadError(other) &&
        isSameFault(error, other) &&
        other.paths.some((path) => paths.has(path)),
    );
    const cause = related.find((other) => other.has('asset-lost')) ?? error;
    for (const effect of [error, ...related])
      if (effect !== cause && !effect.has('asset-lost') && !causes.has(effect)) causes.set(effect, cause);
  }
  return causes;
}
