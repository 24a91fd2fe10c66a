import type { ScannedElement, TargetName } from '../../damage-types.js';
import type { DamageScan } from './scan-types.js';

/** All texts and controls of the last scan, as JSON. */
export function nameTargets(): string {
  const { targets } = window.__sitediff.damageScan as DamageScan;
  const names = targets.map(
    ({ owner: { element }, words, isControl }): TargetName => ({
      label: [element.localName, ...element.classList].join('.'),
      words,
      isControl,
    }),
  );
  return JSON.stringify(names);
}

/** Elements of the last scan, with the boxes that they have now. */
export function describeElements(indexes: number[]): ScannedElement[] {
  const { damageScan, capturedElements = [] } = window.__sitediff;
  const positions = new Map(capturedElements.map((element, position) => [element, position]));
  return indexes.map((index) => {
    const { element } = (damageScan as DamageScan).elements[index];
    const { x, y, width, height } = element.getBoundingClientRect();
    return {
      label: [element.localName, ...element.classList].join('.'),
      id: element.getAttribute('id') ?? '',
      words: (element.textContent ?? '').slice(0, 400).replace(/\s+/g, ' ').trim().slice(0, 80),
      box: [x + scrollX, y + scrollY, width, height],
      position: positions.get(element) ?? -1,
    };
  });
}
