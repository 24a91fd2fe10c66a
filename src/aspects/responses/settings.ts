import type { Comparison } from '../../compare/compare-pages.js';
import type { SettingsInput } from '../aspect.js';

export function readResponseSettings({ settings, bases }: SettingsInput): Pick<Comparison, 'headers' | 'bases'> {
  const headerNames = (key: 'add' | 'drop'): string[] =>
    settings.flatMap(({ response_headers }) => response_headers?.[key] ?? []);
  return { headers: { add: headerNames('add'), drop: headerNames('drop') }, bases };
}
