// Puts a page into a state without an input, so that no script takes it for a visitor's.

import { markElements } from './in-page/states/mark-forced-elements.js';
import type { Tab } from './tab.js';

const MARK = 'data-sitediff-forced';

export interface ForcedPseudoClasses {
  /** Such as `hover`. */
  names: string[];
  selectors: string[];
  /** The ancestors of the matching elements get the pseudo-classes, and not the elements. */
  marksAncestors?: boolean;
}

/** Makes pseudo-classes match on many elements at once, until `releasePseudoClasses`. */
export async function forcePseudoClasses(tab: Tab, sets: ForcedPseudoClasses[]): Promise<void> {
  await tab.send('DOM.enable');
  await tab.send('CSS.enable');
  await tab.send('DOM.getDocument', { depth: 0 });
  const namesByNode = new Map<number, string[]>();
  for (const { names, ...chosen } of sets) {
    await tab.run(markElements, { mark: MARK, ...chosen });
    const { searchId, resultCount } = await tab.send('DOM.performSearch', { query: MARK });
    const found =
      resultCount > 0 && (await tab.send('DOM.getSearchResults', { searchId, fromIndex: 0, toIndex: resultCount }));
    for (const nodeId of found ? found.nodeIds : [])
      namesByNode.set(nodeId, [...(namesByNode.get(nodeId) ?? []), ...names]);
  }
  await tab.run(markElements, { mark: MARK, selectors: [] });
  await Promise.all(
    Array.from(namesByNode, ([nodeId, forcedPseudoClasses]) =>
      tab.send('CSS.forcePseudoState', { nodeId, forcedPseudoClasses }),
    ),
  );
}

export async function releasePseudoClasses(tab: Tab): Promise<void> {
  await tab.send('CSS.disable');
  await tab.send('DOM.disable');
}

/** With no argument, the page is on a light screen again. */
export async function emulateMedia(tab: Tab, media?: 'print' | 'dark'): Promise<void> {
  await tab.send('Emulation.setEmulatedMedia', {
    media: media === 'print' ? 'print' : '',
    features: [{ name: 'prefers-color-scheme', value: media === 'dark' ? 'dark' : 'light' }],
  });
}
