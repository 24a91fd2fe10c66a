import { bothSides, type Pair } from '../../../base/sides.js';
import type { Edit } from '../../../compare/change.js';
import { PAGE } from '../../../compare/change-subject-types-and-labels.js';
import { findLineEdits } from '../../../compare/find-plain-text-edits.js';
import { diffLines } from '../../../compare/line-diff.js';
import { findSwappedWords } from '../../../compare/removed-and-added-words.js';
import { detectContentKind } from '../../../site/decode-body.js';
import type { Content } from '../../../site/page-and-failure-types.js';
import type { AssetRole } from '../../../subresources/asset-reference-types.js';
import { describeFile, readImageInfo } from '../../../subresources/describe-file-size-and-format.js';
import { diffCss } from './diff-css.js';
import { diffJson } from './diff-json.js';
import { diffScripts } from './diff-scripts.js';

const MAX_LINE_EDITS = 25;

export const isImage = (role: AssetRole): boolean => role === 'image' || role === 'icon';

/** Stylesheets and scripts are text whatever they are served as. */
export const isText = (role: AssetRole, file: Content): boolean =>
  role === 'stylesheet' ||
  role === 'script' ||
  role === 'module' ||
  (role !== 'font' && detectContentKind(file) !== 'binary');

/** How the content of a file differs. `read` gives both as text, after the rules. */
export function diffAssetFile(role: AssetRole, files: Pair<Content>, read: () => Pair<string>): Edit[] {
  const texts = isText(role, files.before) && isText(role, files.after) ? read() : undefined;
  if (texts ? texts.before === texts.after : files.before.hash === files.after.hash) return [];
  const edits = texts && !isImage(role) ? diffText(role, texts) : undefined;
  if (edits) return edits;
  const values = bothSides((side) => describeFile(files[side].body, isImage(role)));
  if (!isImage(role)) return [{ kind: 'file', subject: PAGE, ...values }];
  const pictures = bothSides((side) => getReportImageName(files[side]));
  return [{ kind: 'image', subject: PAGE, ...values, pictures }];
}

/** The name under which the report keeps an image. */
export function getReportImageName({ hash, body }: Content): string | null {
  const format = readImageInfo(body)?.format ?? '';
  return /^(?:png|jpg|gif|webp|avif|svg|ico|bmp)$/.test(format) ? `${hash}.${format}` : null;
}

function diffText(role: AssetRole, texts: Pair<string>): Edit[] | undefined {
  if (role === 'stylesheet') return diffCss(texts);
  const parsed = diffJson(texts) ?? (role === 'data' ? undefined : diffScripts(texts, role === 'module'));
  if (parsed) return parsed;
  const lines = [...findLineEdits(diffLines(texts, false), () => false)];
  const kind = role === 'data' ? 'data' : 'script';
  return lines.length > 0 && lines.length <= MAX_LINE_EDITS
    ? lines.map(({ context, before, after, spot }) => ({
        kind,
        subject: PAGE,
        context,
        before,
        after,
        spot,
        ...(kind === 'data' && { swapped: findSwappedWords(before ?? '', after ?? '') }),
      }))
    : undefined;
}
