import { startDecisions } from './decisions.js';
import { copyOnClick, host } from './dom.js';
import { startOverview } from './overview.js';
import { onPageKey, startPage } from './page.js';
import { startRules } from './rule.js';
import { readState } from './state.js';

/** A report in one file keeps each page's diff in a template, and shows the one that the URL names. */
function showEmbeddedPage() {
  const template = document.getElementById(`page-${readState().page}`);
  document.querySelector('main.page')?.remove();
  document.getElementById('overview').hidden = Boolean(template);
  if (!template) return;
  document.body.append(template.content.cloneNode(true));
  startPage(document.querySelector('main.page'));
  scrollTo(0, 0);
}

addEventListener('click', copyOnClick);
addEventListener('keydown', onPageKey);
if (document.getElementById('overview')) startOverview();
else startPage(document.querySelector('main.page'));
startDecisions();
startRules();
if (host === 'single') {
  addEventListener('hashchange', showEmbeddedPage);
  showEmbeddedPage();
}
