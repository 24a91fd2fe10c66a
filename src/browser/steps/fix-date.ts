/** The date stands still while timers run, as a clock that is wholly faked breaks carousels. */
export function fixDate(time: number): void {
  const RealDate = Date;
  RealDate.now = () => time;
  globalThis.Date = new Proxy(RealDate, {
    construct: (target, values, subclass) => Reflect.construct(target, values.length > 0 ? values : [time], subclass),
    apply: () => new RealDate(time).toString(),
  });
  const format = Object.getOwnPropertyDescriptor(Intl.DateTimeFormat.prototype, 'format')?.get;
  Object.defineProperty(Intl.DateTimeFormat.prototype, 'format', {
    get() {
      return (date = time) => format?.call(this)(date);
    },
  });
  Object.defineProperty(Document.prototype, 'lastModified', { get: () => new RealDate(time).toLocaleString() });
}
