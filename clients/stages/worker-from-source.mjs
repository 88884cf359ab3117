import { loadThread } from '../load-thread.mjs';

await loadThread('stages/worker');
