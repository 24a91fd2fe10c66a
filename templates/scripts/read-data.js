// Reads the data that SiteDiff wrote into the report.

import { ROW_COLUMNS } from '../../src/report/browser-data-format.js';
import { find } from './dom.js';

/** @import { EmbeddedJson, PackedRow, RowTypes } from '../../src/report/browser-data-format.js' */

/**
 * @template {keyof EmbeddedJson} Name
 * @param {Name} name The id or class of a JSON script element.
 * @param {ParentNode} root
 * @returns {EmbeddedJson[Name] | undefined}
 */
export function readEmbeddedJson(name, root = document) {
  const script = find(`script#${name}, script.${name}`, root);
  return script ? JSON.parse(script.textContent) : undefined;
}

/**
 * The reverse of `packRow`.
 * @template {keyof RowTypes} Kind
 * @param {Kind} kind
 * @param {PackedRow<NoInfer<Kind>>} packed
 * @returns {RowTypes[Kind]}
 */
export function unpackRow(kind, packed) {
  const values = /** @type {unknown[]} */ (/** @type {unknown} */ (packed));
  const columns = Object.keys(ROW_COLUMNS[kind]);
  return { ...ROW_COLUMNS[kind], ...Object.fromEntries(values.map((value, index) => [columns[index], value])) };
}

export function getReviewState() {
  if (!window.sitediffRun) throw new Error('The report has no run.js');
  return window.sitediffRun;
}

/** @param {string} words Such as `accept 1a2b3c`. */
export function formatCommand(words) {
  return getReviewState().command.replace('{words}', words);
}
