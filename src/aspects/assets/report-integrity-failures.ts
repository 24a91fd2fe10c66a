// Finds scripts and stylesheets that a browser refuses because they do not fit their `integrity` attribute.

import type { Pair } from '../../base/sides.js';
import type { Edit } from '../../compare/change.js';
import { PAGE } from '../../compare/change-subject-types-and-labels.js';
import type { Content, ContentRecord } from '../../site/page-and-failure-types.js';
import type { AssetLink } from '../../subresources/asset-reference-types.js';
import { fitsIntegrity } from '../../subresources/verify-integrity-hash.js';
import { type AssetList, isPresent } from './asset-list-format.js';

type LoadContent = (record: ContentRecord) => Content;

/** Whether a browser refused the before side's file too. */
export function wasRefused(links: Partial<Pair<AssetLink>>, loads: Pair<AssetList>, load: LoadContent): boolean {
  const [before, after] = [links.before?.name, links.after?.name];
  if (!before || !after) return false;
  if (loads.before.revision) return !!loads.before.misfits?.[before];
  // An old list has no attributes. If the attribute itself has changed, the HTML shows that.
  const [file, metadata] = [loads.before.files[before], loads.after.misfits?.[after]];
  return isPresent(file) && !!metadata && !fitsIntegrity(load(file).body, metadata);
}

export function diffIntegrity(links: Partial<Pair<AssetLink>>, loads: Pair<AssetList>, load: LoadContent): Edit[] {
  if (!links.after || !loads.after.misfits?.[links.after.name] || wasRefused(links, loads, load)) return [];
  return [
    {
      kind: 'asset',
      subject: PAGE,
      before: links.before ? 'there' : null,
      after: 'refused (integrity)',
      summary: `${links.after.role === 'stylesheet' ? 'A stylesheet' : 'A script'} does not fit its integrity attribute`,
      traits: ['asset-lost'],
    },
  ];
}
