import type { DrawnPart, PressEffect } from '../../control-types.js';
import type { Box } from '../../drawn-page-types.js';
import type { PartStyles, VisibleParts } from './shared-state-types.js';

/** Compares the page with how it was before the press. */
export function readPressEffect(): PressEffect {
  const state = window.__sitediffControls;
  const { rest } = state;
  for (const animation of window.__sitediff.findRoots().flatMap((root) => root.getAnimations()))
    if (animation.effect?.getComputedTiming().endTime === Infinity) animation.cancel();
  const parts = state.readVisibleParts();

  const toKey = (from: VisibleParts, node: Node): string => {
    const { name, words, url } = from.get(node) ?? {};
    return `${name} ${words} ${url}`;
  };
  /** For each part that stays, the node that it was. A script may have built the same content anew. */
  const earlier = new Map<Node, Node>();
  const replaced = new Map<string, Node[]>();
  for (const node of [...rest.parts.keys()].filter(({ isConnected }) => !isConnected)) {
    const key = toKey(rest.parts, node);
    replaced.set(key, [...(replaced.get(key) ?? []), node]);
  }
  for (const node of parts.keys()) {
    const key = toKey(parts, node);
    const old = key === toKey(rest.parts, node) ? node : replaced.get(key)?.shift();
    if (old) earlier.set(node, old);
  }
  const stayed = new Set(earlier.values());

  const describe = (node: Node, from: VisibleParts, styles: PartStyles): DrawnPart => {
    const part = from.get(node) as DrawnPart;
    const isDrawn = /^(?:img|video|canvas|iframe|input|select|textarea|progress|meter)$/.test(part.name);
    const hasPaint = Object.keys(styles.paint).some((name) => /background|border|shadow|content|fill/.test(name));
    const isOld = node instanceof Text ? rest.texts.get(node) === node.data : rest.hashes.has(node as Element);
    return { ...part, ...styles, paints: !!part.words || isDrawn || hasPaint, isOld };
  };
  const shown = [...parts.keys()].filter((node) => !earlier.has(node));
  const gone = [...rest.parts.keys()].filter((node) => !stayed.has(node));

  // A style that only the mouse or the focus brings is no effect of the press.
  const isEdited = (node: Node): boolean => [node, ...state.listAncestors(node)].some((one) => rest.edited.has(one));
  const restyled = new Map<Node, DrawnPart>();
  for (const [node, old] of earlier) {
    if (!rest.styles.has(old) || (node === old && !isEdited(node))) continue;
    const styles = state.readStyles(node);
    const [was, is] = [rest.styles.get(old), styles].map((one) => ({ ...one?.layout, ...one?.paint }));
    const changed = Object.keys({ ...was, ...is }).filter((name) => was[name] !== is[name]);
    if (changed.length > 0) restyled.set(node, { ...describe(node, parts, styles), changed });
  }

  const listWords = (from: VisibleParts, nodes: Node[]): string[] =>
    nodes.map((node) => from.get(node)?.words ?? '').filter(Boolean);
  const oldOrder = listWords(
    rest.parts,
    [...rest.parts.keys()].filter((node) => stayed.has(node)),
  );
  const shownWords = new Set(listWords(parts, shown));
  const touched = [...shown, ...gone, ...restyled.keys()].map((node) =>
    rest.hashes.get((node instanceof Text ? node.parentElement : node) as Element),
  );
  const hasScrolled = [...rest.scrollPositions].some(
    ([box, [left, top]]) => box.isConnected && Math.hypot(box.scrollLeft - left, box.scrollTop - top) > 1,
  );
  // Following a link such as `#` scrolls by itself.
  const hasJumped = location.href.includes('#') && rest.control.matches('a[href^="#"]');
  return {
    shown: shown.map((node) => describe(node, parts, state.readStyles(node))),
    gone: gone.map((node) => describe(node, rest.parts, rest.styles.get(node) ?? { paint: {}, layout: {} })),
    restyled: [...restyled.values()],
    keptWords: oldOrder,
    reordered: listWords(parts, [...earlier.keys()]).filter((words, index) => words !== oldOrder[index]),
    flashed: rest.firstWords.filter((words) => !shownWords.has(words)),
    actions: state.actions,
    hasScrolled: hasScrolled && !hasJumped,
    touched: [...new Set(touched.filter((hash) => hash !== undefined))],
    controlBox: rest.parts.get(rest.control)?.box ?? [0, 0, 0, 0],
    viewBox: [scrollX, scrollY, innerWidth, innerHeight].map(Math.round) as Box,
  };
}
