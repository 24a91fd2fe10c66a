// The filters live in the URL's fragment, so that they survive a reload, can be shared, and follow from page to page.

export function readState() {
  return Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
}

export function fragment(changes = {}) {
  const entries = Object.entries({ ...readState(), line: '', ...changes }).filter(([, value]) => value);
  return `#${new URLSearchParams(entries)}`;
}

export function writeState(changes) {
  history.replaceState(null, '', fragment(changes));
}

/** The test of the list of pages. */
export function pageFilter({ q = '', status, own }) {
  const wanted = status?.split(',');
  const query = q.toLowerCase();
  // A page that could not be read has no edits, and must not be hidden for that.
  return (path, result, ownEdits) =>
    (!wanted || wanted.includes(result)) &&
    (!own || ownEdits > 0 || result === 'error') &&
    path.toLowerCase().includes(query);
}
