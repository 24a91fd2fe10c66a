/** An attempt to leave the page, with the form that it would send. */
export interface Departure {
  href: string;
  method: string;
  /** The form's content type, and its body in base64. */
  form?: { type: string; body: string };
}

/** The forms that the page tried to post, by their URLs. */
type PostedForms = Map<string, { fields: FormData; encoding?: string }>;

declare global {
  interface Window {
    __sitediffForms?: PostedForms;
    __sitediffDialogs?: string[];
  }
}

/**
 * Runs before the page's scripts. It gives the page the `sessionStorage` of the one before, keeps the fields of forms
 * and the texts of dialogs, and turns a new window into a navigation of this one.
 */
export function prepareJourneyPage(session: [key: string, value: string][]): void {
  if (window !== top || !location.protocol.startsWith('http')) return;
  for (const [key, value] of session) sessionStorage.setItem(key, value);
  const forms: PostedForms = new Map();
  window.__sitediffForms = forms;
  navigation.addEventListener('navigate', (event) => {
    const source = event.sourceElement as (HTMLButtonElement & { enctype?: string }) | null;
    const encoding = source?.formEnctype || (source?.form ?? source)?.enctype;
    if (event.formData) forms.set(event.destination.url, { fields: event.formData, encoding });
  });

  // The answer is "Cancel", as a site asks before it does what cannot be undone.
  const dialogs: string[] = [];
  window.__sitediffDialogs = dialogs;
  for (const [name, answer] of Object.entries({ alert: undefined, confirm: false, prompt: null }))
    Reflect.set(window, name, (message = '') => dialogs.push(`${name}: ${message}`) && answer);

  const stayInWindow = (event: Event): void => {
    const opener = event.composedPath().find((node) => (node as Element).matches?.('a[href], area[href], form'));
    if (!(opener instanceof Element) || opener.getAttribute('target')?.toLowerCase() !== '_blank') return;
    const target = opener.getAttribute('target') ?? '';
    opener.setAttribute('target', '_self');
    window.__sitediff.nextFrame().then(() => opener.setAttribute('target', target));
  };
  for (const type of ['click', 'submit']) addEventListener(type, stayInWindow, true);
  window.open = (url) => {
    if (url) window.__sitediff.blockedNavigations.push({ href: new URL(url, document.baseURI).href, method: 'GET' });
    return null;
  };
}

export const readSessionStorage = (): [key: string, value: string][] => Object.entries(sessionStorage);

/** What `alert`, `confirm` and `prompt` have said since the last call. */
export const takeDialogs = (): string[] => window.__sitediffDialogs?.splice(0) ?? [];

/** The page's last attempt to leave, which is the one that a browser follows. Each attempt is given only once. */
export async function takeDeparture(): Promise<Departure | undefined> {
  const last = window.__sitediff.blockedNavigations.splice(0).at(-1);
  if (!last) return undefined;
  const { href, method } = last;
  const posted = method === 'POST' && window.__sitediffForms?.get(href);
  if (!posted) return { href, method };
  const toText = (value: FormDataEntryValue): string =>
    typeof value === 'string' ? value.replace(/\r?\n/g, '\r\n') : value.name;
  const encoded = new Response(
    posted.encoding === 'multipart/form-data'
      ? posted.fields
      : new URLSearchParams(Array.from(posted.fields, ([name, value]) => [name, toText(value)])),
  );
  const bytes = new Uint8Array(await encoded.arrayBuffer());
  const body = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return { href, method, form: { type: encoded.headers.get('content-type') ?? '', body } };
}
