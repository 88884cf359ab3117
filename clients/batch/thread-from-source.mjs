import { loadThread } from '../load-thread.mjs';

export default (await loadThread('batch/thread')).default;
