import type { Headers } from './request.js';

export interface Hop {
  status: number;
  to: string;
}

/** How a server answered. It holds the values of cookies, so it is never stored as it is. */
export interface Exchange {
  hops: Hop[];
  status: number;
  /** Of the last answer, with the cookies of all. */
  headers: Headers;
}
