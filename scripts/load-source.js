// Importing this file lets plain Node import src/ with no build, as the tests' worker threads do.
import { register } from 'node:module';

process.setSourceMapsEnabled(true);
register('./source-hooks.js', import.meta.url);
