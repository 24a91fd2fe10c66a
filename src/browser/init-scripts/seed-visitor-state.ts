/** Fills `localStorage` for one origin, and notes whether a script there reads it or the cookies. */
export function seedVisitorState({ origin, storage }: { origin: string; storage: [string, string][] }): void {
  // Unlike `location.origin`, this is the parent's in an iframe at `about:blank`.
  if (window.origin !== origin) return;
  if (window === top) for (const [name, value] of storage) localStorage.setItem(name, value);
  const watch = (owner: object, name: string): void => {
    const { get, ...descriptor } = Object.getOwnPropertyDescriptor(owner, name) ?? {};
    if (!get) return;
    Object.defineProperty(owner, name, {
      ...descriptor,
      get() {
        try {
          if (top) top.__sitediff.hasReadVisitorState = true;
        } catch {
          // The page itself has another origin.
        }
        return get.call(this);
      },
    });
  };
  watch(Document.prototype, 'cookie');
  watch(window, 'cookieStore');
  watch(window, 'localStorage');
}
