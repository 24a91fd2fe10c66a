import { bothSides, type Pair, SIDES, type SideName } from '../../base/sides.js';
import { withoutQuery } from '../../base/url-paths.js';
import { type Edit, WHOLE_PAGE } from '../../compare/change.js';
import { PAGE } from '../../compare/change-subject-types-and-labels.js';
import { withoutGenerated } from '../../noise/detect-build-hashes-in-names.js';
import { alignMasks } from '../../site/auth/mask-tokens-in-fetched-data.js';
import { parseMimeType } from '../../site/decode-body.js';
import type { Content } from '../../site/page-and-failure-types.js';
import type { AssetLink, AssetRole } from '../../subresources/asset-reference-types.js';
import { decodeFile } from '../../subresources/decode-file-to-text.js';
import { describeFile } from '../../subresources/describe-file-size-and-format.js';
import { diffFileResponses } from '../responses/diff-status-redirects-headers.js';
import type { HeaderChoice } from '../responses/normalize-headers.js';
import type { FileRules } from './apply-rules-to-files.js';
import { getBaseName, hasUsableType, isPresent, type LoadedFile, type PresentFile } from './asset-list-format.js';
import type { PageAssets } from './collect-rename-evidence.js';
import { diffTargets } from './diff-feed-form-media-statuses.js';
import { diffAssetFile, getReportImageName, isImage } from './diffs/diff-file-by-type.js';
import { inSection } from './diffs/style-edit.js';
import type { FileCache } from './file-analysis-cache.js';
import type { FilePair } from './pair-before-and-after-files.js';
import { findInheritedEncodings, withInheritedEncoding } from './read-file-in-page-encoding.js';
import { type Renames, renameInFile, selectUsedRenames } from './renames/restore-old-generated-names.js';
import { diffIntegrity } from './report-integrity-failures.js';
import { diffModuleNumbers } from './report-renumbered-shared-modules.js';

const NOUNS: Record<AssetRole, string> = {
  stylesheet: 'A stylesheet',
  script: 'A script',
  module: 'A script',
  image: 'An image',
  icon: 'An icon',
  font: 'A font',
  data: 'A file',
};

const WHOLE_FILE = { ...WHOLE_PAGE, element: 'file' };

const describeState = (file: LoadedFile): string =>
  isPresent(file)
    ? 'there'
    : file.redirectsTo
      ? `a redirect to ${file.redirectsTo}, which was not followed`
      : file.missing === 200
        ? 'an HTML page in its place'
        : `missing (${file.missing})`;

export interface AssetContext {
  assets: PageAssets;
  cache: FileCache;
  rules: FileRules;
  renames: Renames;
  /** Set only when the `responses` aspect is on too. */
  headers?: HeaderChoice;
  /** Set where no other change explains why a script loads a file on one side only. That file is then a change. */
  reportsComputedFiles?: boolean;
  /** Whether a change in the page's HTML already shows this text. */
  isShown(text: string): boolean;
}

/** How the files that a page loads differ. */
export function diffAssets(context: AssetContext): Edit[] {
  const { loads, pairs } = context.assets;
  const fileEdits = pairs.flatMap((pair): Edit[] => {
    const link = (pair.before ?? pair.after) as AssetLink;
    const edits = [
      ...diffIntegrity(pair, loads, context.cache.load),
      ...(pair.before && pair.after
        ? diffPairedFiles(pair as Pair<AssetLink>, context)
        : diffUnpairedFile(pair, context)),
    ];
    // A share image lies outside every `selector`, and must answer all the same.
    const isLostShareImage = link.isShareImage && edits.some(({ traits }) => traits?.includes('asset-lost'));
    const isImageInPage = !pair.parent && link.role === 'image' && !isLostShareImage;
    if (edits.length === 0 || (isImageInPage && context.rules.removesImage(pair))) return [];
    const stableName = withoutGenerated(withoutQuery(link.name));
    return edits.map((edit) => ({
      ...edit,
      file: (pair.after ?? link).name,
      subject: edit.subject.type === 'page' ? { type: 'file', name: (pair.after ?? link).name } : edit.subject,
      // The same edit in two bundles is one change. Two files that go missing are two.
      context: edit.kind === 'asset' ? stableName : edit.context,
      spot: inSection(edit.spot ?? WHOLE_FILE, stableName, WHOLE_FILE),
    }));
  });
  return [...fileEdits, ...diffTargets(loads, context.rules)];
}

function createLostFileEdit({ role }: AssetLink, before: string | null, after: string): Edit {
  const summary = `${NOUNS[role]} ${after.startsWith('missing') ? 'is missing' : 'is not served as one'}`;
  return { kind: 'asset', subject: PAGE, before, after, summary, traits: ['asset-lost'] };
}

function diffPairedFiles(links: Pair<AssetLink>, context: AssetContext): Edit[] {
  const { before, after } = bothSides((side) => context.assets.loads[side].files[links[side].name]);
  const { role } = links.after;
  if (!after || (!before && isPresent(after))) return [];
  if (before && !isPresent(before) && !isPresent(after) && before.redirectsTo !== after.redirectsTo)
    return [{ kind: 'asset', subject: PAGE, before: describeState(before), after: describeState(after) }];
  if (!isPresent(after))
    return !before || isPresent(before)
      ? [createLostFileEdit(links.after, before ? 'there' : null, describeState(after))]
      : [];
  if (!isPresent(before))
    return [
      {
        ...createPresenceEdit(role, 'after', after, context),
        before: describeState(before),
        summary: `${NOUNS[role]} is there now`,
      },
    ];

  // The file is gone from its folder: what was found is a file of the same name in a parent folder.
  if (
    withoutQuery(links.before.name) === withoutQuery(links.after.name) &&
    (after.dropped ?? 0) > (before.dropped ?? Infinity)
  )
    return [createLostFileEdit(links.after, 'there', 'missing (404)')];

  const types = [before, after].map(({ type }) => parseMimeType(type));
  const [worked, works] = [before, after].map((file) => hasUsableType(role, file));
  const refusal = worked && !works ? [createLostFileEdit(links.after, types[0] || 'there', types[1])] : [];
  const { headers } = context;
  const responseEdits =
    headers && before.answer && after.answer
      ? diffFileResponses({ before: before.answer, after: after.answer }, headers)
      : [];
  const contentEdits = diffContents(links, { before, after }, context);
  const moduleEdits = contentEdits.length === 0 ? diffModuleNumbers(links, context.assets, context.cache) : [];
  return [...refusal, ...responseEdits, ...contentEdits, ...moduleEdits];
}

function diffContents(
  links: Pair<AssetLink>,
  files: Pair<PresentFile>,
  { assets, cache, rules, renames }: AssetContext,
): Edit[] {
  const { before, after } = files;
  const { role } = links.before.role === 'script' ? links.before : links.after;
  const isText = (): boolean => cache.isText(role, after);
  const encodings = findInheritedEncodings(assets.pages, links, files);
  const isReadAlike = encodings?.before === encodings?.after && (before.type === after.type || !isText());
  if (before.hash === after.hash && isReadAlike) return [];
  const usedRenames =
    Object.keys(renames).length > 0 && isText() ? selectUsedRenames(renames, cache.getWords(after)) : {};

  const diff = (contents: Pair<Content>): Edit[] =>
    diffAssetFile(role, contents, () =>
      rules.readTexts(links, { ...contents, after: renameInFile(contents.after, role, usedRenames) }),
    );
  const key = [role, before.hash, before.type, after.hash, after.type, encodings, usedRenames];
  return cache.edits.get(JSON.stringify([...key, rules.identify(links, after)]), () => {
    const contents = alignMasks(bothSides((side) => cache.load(files[side])));
    const edits = diff(contents);
    const asRun = encodings && bothSides((side) => withInheritedEncoding(contents[side], encodings[side]));
    const isMisread = asRun && SIDES.some((side) => decodeFile(asRun[side]) !== decodeFile(contents[side]));
    // The usual reading words the edits, and so keeps their ids, unless a browser's reading reveals more.
    const editsAsRun = isMisread ? diff(asRun) : [];
    return structuredClone(editsAsRun.length > edits.length ? editsAsRun : edits);
  });
}

function createPresenceEdit(role: AssetRole, side: SideName, file: PresentFile, { cache }: AssetContext): Edit {
  const content = cache.load(file);
  const only = (value: string | null): Pair<string | null> =>
    bothSides((candidate) => (candidate === side ? value : null));
  const pictures = isImage(role) ? only(getReportImageName(content)) : undefined;
  return { kind: 'asset', subject: PAGE, ...only(describeFile(content.body, isImage(role))), pictures };
}

/** For a file that only one side references. Usually the edited reference is already reported, and is enough. */
function diffUnpairedFile({ before, after, parent }: FilePair, context: AssetContext): Edit[] {
  const { assets, cache, isShown } = context;
  const side = before ? 'before' : 'after';
  const link = (before ?? after) as AssetLink;
  const file = assets.loads[side].files[link.name];
  if (!file) return [];
  if (!isPresent(file)) return after && !after.isGuess ? [createLostFileEdit(link, null, describeState(file))] : [];
  if (link.token) {
    const referrer = assets.getFile('after', parent?.after);
    const token = assets.findSuccessor(link.token) ?? link.token;
    const isStillNamed = before && (referrer ? cache.getWords(referrer) : assets.pageWords().after).has(token);
    return isStillNamed ? [createLostFileEdit(link, 'there', 'missing (404)')] : [];
  }
  if (link.isFromBrowser && !context.reportsComputedFiles) return [];
  if (parent || link.isGuess || isShown(getBaseName(link.name))) return [];
  const summary = `${NOUNS[link.role]} is ${before ? 'no longer' : 'newly'} loaded`;
  return [{ ...createPresenceEdit(link.role, side, file, context), summary }];
}
