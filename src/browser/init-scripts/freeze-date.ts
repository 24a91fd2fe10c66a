/** Freezes the date until `advanceClock` moves it. Timers keep running, as a wholly faked clock breaks carousels. */
export function freezeDate(time: number): void {
  const RealDate = Date;
  const state = window.__sitediff;
  state.dateOffsetMs = 0;
  state.animationOffsetMs = 0;
  const now = (): number => {
    state.animatesByDate ||= state.isInRepeatingTimer();
    return time + state.dateOffsetMs;
  };
  RealDate.now = now;
  const sinceStart = performance.now.bind(performance);
  performance.now = () => sinceStart() + state.animationOffsetMs;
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
