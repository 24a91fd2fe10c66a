/** A fault that only a script inside the page can observe. */
export type FaultReport =
  | {
      type: 'policy';
      directive: string;
      /** A URL, or a word such as `inline`, `data` or `eval`. */
      blocked: string;
      /** The start of the inline code. */
      code: string;
      hasWrongNonce: boolean;
    }
  | { type: 'worker'; url: string }
  | { type: 'rejection-handled'; message: string };

/** Writes each report to the console after `prefix`, as that reaches SiteDiff from frames of any origin. */
export function reportFaults(prefix: string): void {
  const MAX_CODE_LENGTH = 2000;
  const [{ debug }, { stringify }] = [console, JSON];
  const report = (fault: FaultReport): void => debug(prefix + stringify(fault));

  const readCode = (element: Element, directive: string): string => {
    if (!directive.endsWith('-attr')) return element.textContent ?? '';
    const names = element.getAttributeNames();
    const refused = names.filter((name) => name.startsWith(directive.startsWith('style') ? 'style' : 'on'));
    return refused.map((name) => `${name}=${element.getAttribute(name)}`).join(' ');
  };
  const noteViolation = (event: SecurityPolicyViolationEvent): void => {
    const { effectiveDirective: directive, blockedURI: blocked, target } = event;
    // A `style` attribute violation with no source file comes from SiteDiff's own scripts.
    if (!event.isTrusted || event.disposition !== 'enforce' || (directive === 'style-src-attr' && !event.sourceFile))
      return;
    // Only an `<img>` counts, as whether the browser asks for an icon in time is a race.
    if (directive === 'img-src' && !Array.from(document.images).some(({ src }) => src === blocked)) return;
    const inline = blocked === 'inline' && target instanceof Element ? target : undefined;
    const loaders = document.querySelectorAll<HTMLScriptElement & HTMLLinkElement>('script[src],link[href]');
    const element = inline ?? Array.from(loaders).find(({ src, href }) => (src ?? href) === blocked);
    report({
      type: 'policy',
      directive,
      blocked,
      code: inline ? readCode(inline, directive).trim().slice(0, MAX_CODE_LENGTH) : '',
      hasWrongNonce: !!(element as HTMLElement)?.nonce && event.originalPolicy.includes("'nonce-"),
    });
  };
  addEventListener('securitypolicyviolation', noteViolation, true);

  addEventListener('rejectionhandled', ({ reason }) => {
    if (reason instanceof Error) report({ type: 'rejection-handled', message: `${reason.name}: ${reason.message}` });
  });

  // A module worker with a syntax error throws nowhere. Its only sign is an `error` event that has no message.
  window.Worker = new Proxy(Worker, {
    construct(target, values, subclass) {
      const worker: Worker = Reflect.construct(target, values, subclass);
      const { href } = new URL(values[0], document.baseURI);
      worker.addEventListener('error', (event) => event.message ?? report({ type: 'worker', url: href }));
      return worker;
    },
  });
}
