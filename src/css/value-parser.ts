import { onDemand } from '../base/on-demand.js';

export const valueParser = onDemand<typeof import('postcss-value-parser')>('postcss-value-parser');
