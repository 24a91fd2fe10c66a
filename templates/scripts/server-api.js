// Requests to `sitediff serve`.

import { element, find } from './dom.js';

/** @import { ApiResponses } from '../../src/report/browser-data-format.js' */

/** @param {string} message An empty message clears the alert. */
function showProblem(message) {
  find('.problem')?.remove();
  if (message) document.body.append(element('p', { class: 'problem', role: 'alert' }, message));
}

/**
 * Shows an alert and returns undefined if the request fails.
 * @template {keyof ApiResponses} Route
 * @param {Route} route
 * @param {{ id?: string } & RequestInit} options With an `id`, the URL is `/api/ROUTE/ID`.
 * @returns {Promise<ApiResponses[Route] | undefined>}
 */
export async function callApi(route, { id, ...options } = {}) {
  const response = await fetch(id ? `/api/${route}/${id}` : `/api/${route}`, options).catch(() => undefined);
  if (!response?.ok) {
    showProblem(response ? await response.text() : 'The server does not answer. Is "sitediff serve" still running?');
    return undefined;
  }
  showProblem('');
  return response.json();
}
