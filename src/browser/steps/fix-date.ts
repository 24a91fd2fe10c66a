/** The date stands still while timers run, as a clock that is wholly faked breaks carousels. Only our steps move it. */
export function fixDate(time: number): void {
  const RealDate = Date;
  const state = window.__sitediff;
  state.elapsedMs = 0;
  state.skippedMs = 0;
  const now = (): number => {
    state.goesByDate ||= state.isTicking();
    return time + state.elapsedMs;
  };
  RealDate.now = now;
  const sinceStart = performance.now.bind(performance);
  performance.now = () => sinceStart() + state.skippedMs;
  globalThis.Date = new Proxy(RealDate, {
    construct: (target, values, subclass) => Reflect.construct(target, values.length > 0 ? values : [now()], subclass),
    apply: () => new RealDate(now()).toString(),
  });
  const format = Object.getOwnPropertyDescriptor(Intl.DateTimeFormat.prototype, 'format')?.get;
  Object.defineProperty(Intl.DateTimeFormat.prototype, 'format', {
    get() {
      return (date = now()) => format?.call(this)(date);
    },
  });
  Object.defineProperty(Document.prototype, 'lastModified', { get: () => new RealDate(time).toLocaleString() });
}
