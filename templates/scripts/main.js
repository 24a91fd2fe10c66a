// The entry point of the report's browser script.

import { startDecisions } from './accept-undo.js';
import { onDiffPageKey, startDiffPage } from './diff-page.js';
import { copyOnClick, find, findRequired, hosting } from './dom.js';
import { startOverview } from './overview.js';
import { readOverview } from './overview-data.js';
import { startRuleSuggestions } from './rule-suggestion.js';
import { readUrlState } from './url-state.js';

/** A report in one file keeps each page's diff in a template, and shows the one that the URL names. */
function showEmbeddedPage() {
  const template = document.getElementById(`page-${readUrlState().page}`);
  find('main.page')?.remove();
  findRequired('#overview').hidden = Boolean(template);
  if (!(template instanceof HTMLTemplateElement)) return;
  document.body.append(template.content.cloneNode(true));
  startDiffPage();
  scrollTo(0, 0);
}

function startReport() {
  addEventListener('click', copyOnClick);
  addEventListener('keydown', onDiffPageKey);
  const overview = readOverview();
  if (overview) startOverview(overview);
  else startDiffPage();
  startDecisions();
  startRuleSuggestions();
  if (hosting === 'single') {
    addEventListener('hashchange', showEmbeddedPage);
    showEmbeddedPage();
  }
}

startReport();
