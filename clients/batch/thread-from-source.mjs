// Stands in for thread.js when the sources run uncompiled: a worker does not inherit its parent's loader.
import { register } from 'tsx/esm/api';

register();
export default (await import('./thread.ts')).default;
