// A diff without the flags that the command gives V8, which shows what those are worth.
import { diff } from '../dist/index.js';

process.exitCode = (await diff({ cached: 'none' })).passed ? 0 : 2;
