import { withoutQuery } from '../../base/paths.js';
import { bothSides, type Pair, SIDES, type SideName } from '../../base/sides.js';
import { type Edit, WHOLE_PAGE } from '../../compare/change.js';
import { PAGE } from '../../compare/subject.js';
import { withoutGenerated } from '../../noise/generated-names.js';
import { mimeOf } from '../../site/decode.js';
import { describeFile } from '../../subresources/describe-file.js';
import type { Link, Role } from '../../subresources/reference.js';
import type { HeaderChoice } from '../responses/normalize-headers.js';
import { fileAnswerEdits } from '../responses/response-edits.js';
import { baseNameOf, isPresent, type LoadedFile, type PresentFile } from './asset-list.js';
import { fileEdits, isImage, pictureOf } from './diffs/file-edits.js';
import type { FileShelf } from './file-cache.js';
import type { PageAssets } from './page-assets.js';
import type { FilePair } from './pair-files.js';
import { type Renames, renamedFile, renamedText, renamesFor } from './renames/apply-renames.js';
import type { FileRules } from './sanitize-files.js';

const NOUNS: Record<Role, string> = {
  stylesheet: 'A stylesheet',
  script: 'A script',
  module: 'A script',
  image: 'An image',
  icon: 'An icon',
  font: 'A font',
  data: 'A file',
};

/** A browser refuses these under another type. */
const NEEDED_TYPES: Partial<Record<Role, RegExp>> = {
  stylesheet: /^text\/css$/,
  module: /(?:java|ecma)script$|json$|^text\/css$/,
};

const stateOf = (file: LoadedFile): string =>
  isPresent(file) ? 'there' : file.missing === 200 ? 'an HTML page in its place' : `missing (${file.missing})`;

export interface Circumstances {
  assets: PageAssets;
  shelf: FileShelf;
  rules: FileRules;
  renames: Renames;
  /** Where responses count too. */
  headers?: HeaderChoice;
  /** Whether a change in the page's own HTML has the text. */
  isShown(text: string): boolean;
}

/** How the files that a page loads differ. */
export function assetEdits(circumstances: Circumstances): Edit[] {
  return circumstances.assets.pairs.flatMap((pair) => {
    const link = (pair.before ?? pair.after) as Link;
    const edits = pair.before && pair.after ? ofTwins(pair as Pair<Link>, circumstances) : ofLoner(pair, circumstances);
    const isOwnImage = !pair.parent && link.role === 'image';
    if (edits.length === 0 || (isOwnImage && circumstances.rules.removesImage(pair))) return [];
    const steadyName = withoutGenerated(withoutQuery(link.name));
    return edits.map((edit) => ({
      ...edit,
      file: (pair.after ?? link).name,
      subject: edit.subject.type === 'page' ? { type: 'file', name: (pair.after ?? link).name } : edit.subject,
      // The same edit in two bundles is one change. Two files that go missing are two.
      context: edit.kind === 'asset' ? steadyName : edit.context,
      spot: { ...(edit.spot ?? { ...WHOLE_PAGE, element: 'file' }), section: steadyName },
    }));
  });
}

function lost({ role }: Link, before: string | null, after: string): Edit {
  const summary = `${NOUNS[role]} ${after.startsWith('missing') ? 'is missing' : 'is not served as one'}`;
  return { kind: 'asset', subject: PAGE, before, after, summary, traits: ['asset-lost'] };
}

function ofTwins(links: Pair<Link>, circumstances: Circumstances): Edit[] {
  const { before, after } = bothSides((side) => circumstances.assets.loads[side].files[links[side].name]);
  const { role } = links.after;
  if (!after || (!before && isPresent(after))) return [];
  if (!isPresent(after))
    return !before || isPresent(before) ? [lost(links.after, before ? 'there' : null, stateOf(after))] : [];
  if (!isPresent(before))
    return [
      {
        ...presence(role, 'after', after, circumstances),
        before: stateOf(before),
        summary: `${NOUNS[role]} is there now`,
      },
    ];

  // The file is gone from its folder, and what was found is another of its name further up.
  if (
    withoutQuery(links.before.name) === withoutQuery(links.after.name) &&
    (after.dropped ?? 0) > (before.dropped ?? Infinity)
  )
    return [lost(links.after, 'there', 'missing (404)')];

  const types = [before, after].map(({ type }) => mimeOf(type));
  const [worked, works] = types.map((type) => !type || (NEEDED_TYPES[role]?.test(type) ?? true));
  const refusal = worked && !works ? [lost(links.after, types[0] || 'there', types[1])] : [];
  const { headers } = circumstances;
  const served =
    headers && before.answer && after.answer
      ? fileAnswerEdits({ before: before.answer, after: after.answer }, headers)
      : [];
  return [...refusal, ...served, ...contentEdits(links, { before, after }, circumstances)];
}

function contentEdits(links: Pair<Link>, files: Pair<PresentFile>, { shelf, rules, renames }: Circumstances): Edit[] {
  const { before, after } = files;
  const { role } = links.before.role === 'script' ? links.before : links.after;
  const isText = (): boolean => shelf.isText(role, after);
  if (before.hash === after.hash && (before.type === after.type || !isText())) return [];
  const own = Object.keys(renames).length > 0 && isText() ? renamesFor(renames, shelf.wordsIn(after)) : {};
  const applying = rules.forFiles(links);
  const places = SIDES.map((side) => applying[side].substitutions.map(({ place }) => place));
  return shelf.edits.get(JSON.stringify([role, before.hash, before.type, after.hash, after.type, own, places]), () => {
    const contents = bothSides((side) => shelf.load(files[side]));
    const read = (): Pair<string> => rules.applied({ ...contents, after: renamedFile(contents.after, own) }, applying);
    return structuredClone(fileEdits(role, contents, read));
  });
}

function presence(role: Role, side: SideName, file: PresentFile, { shelf }: Circumstances): Edit {
  const content = shelf.load(file);
  const only = (value: string | null): Pair<string | null> => bothSides((one) => (one === side ? value : null));
  const pictures = isImage(role) ? only(pictureOf(content)) : undefined;
  return { kind: 'asset', subject: PAGE, ...only(describeFile(content.body, isImage(role))), pictures };
}

/** A file that only one side names. As a rule, the text that names it has changed, and that is the change. */
function ofLoner({ before, after, parent }: FilePair, circumstances: Circumstances): Edit[] {
  const { assets, shelf, renames, isShown } = circumstances;
  const side = before ? 'before' : 'after';
  const link = (before ?? after) as Link;
  const file = assets.loads[side].files[link.name];
  if (!file) return [];
  if (!isPresent(file)) return after && !after.isGuess ? [lost(link, null, stateOf(file))] : [];
  if (link.token) {
    const namer = assets.fileOf('after', parent?.after);
    const token = Object.keys(renames).find((now) => renames[now] === link.token) ?? link.token;
    const isStillNamed = before && (namer ? shelf.wordsIn(namer) : assets.pageWords().after).has(token);
    return isStillNamed ? [lost(link, 'there', 'missing (404)')] : [];
  }
  if (parent || link.isGuess || isShown(renamedText(baseNameOf(link.name), renames))) return [];
  const summary = `${NOUNS[link.role]} is ${before ? 'no longer' : 'newly'} loaded`;
  return [{ ...presence(link.role, side, file, circumstances), summary }];
}
