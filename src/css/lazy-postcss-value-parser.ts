import { lazyRequire } from '../base/lazy-load.js';

export const valueParser = lazyRequire<typeof import('postcss-value-parser')>('postcss-value-parser');
