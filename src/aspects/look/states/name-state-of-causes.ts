// Tells the changes that only a state shows from those of the page at rest.

import { type Edit, toChange } from '../../../compare/change.js';
import { describeSubject } from '../../../compare/change-subject-types-and-labels.js';
import { type DrawnState, STATE_NAMES } from '../../../compare/drawn-states.js';
import type { VisualCause } from '../aligned-pages.js';

/** The id of added content holds its styles, and that of a faint text its colours. A state may change those. */
function listKeys({ edit }: VisualCause): string[] {
  const { subject, summary, before, after, identity } = edit;
  if (subject.type === 'damage') return [`${subject.damage} ${subject.element}`];
  return [toChange(edit).id, ...(identity ? [] : [JSON.stringify([describeSubject(subject), summary, before, after])])];
}

/** The causes that one page has shown so far. */
export class KnownCauses {
  private readonly keys = new Set<string>();

  add(causes: VisualCause[]): void {
    for (const key of causes.flatMap(listKeys)) this.keys.add(key);
  }

  has(cause: VisualCause): boolean {
    return listKeys(cause).some((key) => this.keys.has(key));
  }
}

/** The state goes into the id, so that a change that is accepted on hover does not pass at rest. */
export function nameState(causes: VisualCause[], state: DrawnState): VisualCause[] {
  const named = causes.map(({ edit: { spot, ...edit } }) => {
    const { formerChanges, formerElement, ...place } = spot ?? {};
    return {
      ...edit,
      state,
      summary: [STATE_NAMES[state], edit.summary?.replace(/^./, (first) => first.toLowerCase())]
        .filter(Boolean)
        .join(', '),
      ...(edit.identity ? { identity: `${state} ${edit.identity}` } : { context: `${state} ${edit.context ?? ''}` }),
      ...(spot && { spot: place as typeof spot }),
    };
  });
  const newIds = new Map(causes.map(({ edit }, index) => [toChange(edit).id, toChange(named[index]).id]));
  for (const { spot } of named) if (spot?.causeId) spot.causeId = newIds.get(spot.causeId) ?? spot.causeId;
  return causes.map((cause, index) => ({ ...cause, edit: named[index] }));
}

/** What shows at rest at one viewport is no change of a state at another, as a phone's menu that is also printed. */
export function withoutStateRepeats(editsByViewport: Edit[][]): Edit[][] {
  const atRest = new Set(editsByViewport.flat().flatMap(({ state, identity }) => (state ? [] : (identity ?? []))));
  const isRepeat = ({ state, identity }: Edit): boolean =>
    !!state && !!identity && atRest.has(identity.slice(state.length + 1));
  return editsByViewport.map((edits) => edits.filter((edit) => !isRepeat(edit)));
}
