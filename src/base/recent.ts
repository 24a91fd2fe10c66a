/** Remembers the last `size` results that were asked for. */
export class Recent<T> {
  private readonly known = new Map<string, T>();

  constructor(private readonly size: number) {}

  get(key: string, make: () => T): T {
    const value = this.known.has(key) ? (this.known.get(key) as T) : make();
    this.known.delete(key);
    this.known.set(key, value);
    if (this.known.size > this.size) this.known.delete(this.known.keys().next().value as string);
    return value;
  }
}
