// A link that was updated to follow a moved page is not a change.

import { bothSides, type Pair } from '../../../base/sides.js';
import { pathKey, withoutTrailingSlash } from '../../../base/url-paths.js';
import type { Edit } from '../../../compare/change.js';
import { isAttribute } from '../../../compare/change-subject-types-and-labels.js';
import type { PathMapper } from '../../../compare/map-old-paths-to-new.js';
import { buildPageUrl, FOLDER_URL, findPathOnSite } from '../../../site/url-path-mapping.js';

const URL_ATTRIBUTES = ['href', 'src', 'action', 'poster', 'cite', 'data-src'];

/** Also for the content of a tag such as `<meta property="og:url">`. */
export const isLinkEdit = ({ subject }: Pick<Edit, 'subject'>): boolean =>
  isAttribute(subject, URL_ATTRIBUTES) ||
  (subject.type === 'attribute' && subject.attribute === 'content' && !!subject.field?.endsWith('url'));

const FRAGMENT = /#.*|$/s;

/** Undefined if the edit only follows a move of the link's page or target. A changed fragment remains an edit. */
export function discountMove(
  edit: Edit,
  ...where: [path: string, bases: Pair<string | undefined>, destination: PathMapper]
): Edit | undefined {
  if (!followsMove(edit, ...where)) return edit;
  const after = edit.before?.replace(FRAGMENT, () => FRAGMENT.exec(edit.after ?? '')?.[0] ?? '') ?? null;
  return after === edit.before ? undefined : { ...edit, after };
}

function followsMove(edit: Edit, path: string, bases: Pair<string | undefined>, destination: PathMapper): boolean {
  const targets = isLinkEdit(edit) && resolveMovedLink(edit, path, bases, destination);
  if (!targets) return false;
  return (
    (targets.due !== targets.before || destination(path) !== path) && pathKey(targets.due) === pathKey(targets.after)
  );
}

/** The link's target on each side, and as `due` the one it should have now. Undefined for an external link. */
export function resolveMovedLink(
  hrefs: Pair<string | null>,
  path: string,
  bases: Pair<string | undefined> | undefined,
  destination: PathMapper,
): (Pair<string> & { due: string }) | undefined {
  const paths = { before: path, after: destination(path) };
  const { before, after } = bothSides((side) => {
    const base = bases?.[side] ?? FOLDER_URL;
    const href = hrefs[side]?.replace(/^(?:\/\/)?\[site\]/, withoutTrailingSlash(base));
    const from = buildPageUrl(base, paths[side]);
    const url = href !== undefined && URL.canParse(href, from) ? new URL(href, from) : undefined;
    const localPath = url?.origin === new URL(base).origin && findPathOnSite(url, new URL(base));
    return url && localPath ? { path: localPath, query: url.search } : undefined;
  });
  if (!before || !after) return undefined;
  const written = before.path + before.query;
  const due = destination(written) === written ? destination(before.path) + before.query : destination(written);
  return { before: written, after: after.path + after.query, due };
}
