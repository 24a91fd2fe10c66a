/**
 * How long SiteDiff waits, in milliseconds. Tests shorten these, so read a value when it is needed and keep no copy.
 * They are no part of the public API. docs/files.md lists the time limits.
 */
export const TIMINGS = {
  /** The longest silence of a server, unless the config sets a timeout. */
  stallMs: 30_000,
  /** The pause before the first retry of a request. It doubles with each further one. */
  firstRetryMs: 250,
  /** The rounds of `learn` span more than a clock second, so that a time with seconds is seen to change. */
  samplingMs: 1100,
  /** How long the rules may work on one page. */
  ruleMs: 10_000,
  /** How long a page in the browser may keep changing. */
  settleMs: 10_000,
  /** How long the browser may take to answer. */
  browserMs: 30_000,
};
