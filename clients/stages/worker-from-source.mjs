// Stands in for worker.js when the sources run uncompiled: a worker does not inherit its parent's loader.
import { register } from 'tsx/esm/api';

register();
await import('./worker.ts');
