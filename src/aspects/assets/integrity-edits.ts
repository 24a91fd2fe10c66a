// Finds scripts and stylesheets that a browser refuses because they do not fit their `integrity` attribute.

import type { Pair } from '../../base/sides.js';
import type { Edit } from '../../compare/change.js';
import { PAGE } from '../../compare/change-subject.js';
import type { Content, ContentRecord } from '../../site/fetched-page.js';
import { fitsIntegrity } from '../../subresources/integrity.js';
import type { AssetLink } from '../../subresources/reference.js';
import { type AssetList, isPresent } from './asset-list.js';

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
