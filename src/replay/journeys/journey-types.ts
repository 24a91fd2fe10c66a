// A journey as the config gives it, and its steps as they are stored. docs/files.md describes the stored format.

import { VersionedJson } from '../../base/versioned-json-codec.js';
import type { Recording } from '../recording-format.js';

/** Each step has one of these keys. Its texts still hold `${NAME}`, so a step can be stored and shown. */
export interface Step {
  click?: string;
  hover?: string;
  fill?: Record<string, string>;
  press?: string;
  wait_for?: string;
}

export interface Journey {
  name: string;
  path: string;
  steps: Step[];
  /** The environment variables that any journey reads. One journey may come across what another has typed. */
  variables: string[];
}

/** A request that a step would have sent. */
export interface HeldRequest {
  method: string;
  /** A path on the site, or a URL elsewhere. */
  target: string;
  fields: [name: string, value: string][];
}

/** What happened in one step, besides the page that it left. */
export interface StepRecord {
  /** Tells whether the journey or the browser's settings have been edited since. */
  fingerprint: string;
  /** The page's path on the site, before and after the step. */
  from: string;
  to: string;
  held: HeldRequest[];
  /** Such as `alert: Enter your name`. */
  dialogs?: string[];
  /** Why the step could not be done. The journey ends here. */
  problem?: string;
  screenshot?: { hash: string };
}

export const STEP_RECORD = new VersionedJson<StepRecord>("The stored record of a journey's step", 1);

/** The answers that a journey got on one page during one step. The same URL may get another answer in the next leg. */
export interface Leg extends Pick<Recording, 'url' | 'page' | 'files'> {
  /** From 1. The first page is opened in step 0. */
  step: number;
  opensPage: boolean;
}

/** All that is needed to get to a step's page again, without the site. */
export interface Route extends Pick<Journey, 'steps' | 'variables'> {
  legs: Leg[];
}

/** Such as `click #send`. The texts of `fill` are left out. */
export function describeStep(step: Step): string {
  const [[action, value]] = Object.entries(step);
  return `${action} ${step.fill ? Object.keys(step.fill).join(', ') : value}`;
}
