import { createRealm } from '../../../models/realm.ts';
import type { HostUnderTest } from '../trials.ts';
import { callTrials } from './calls.ts';
import { memberFaults } from './members.ts';
import { runInNode } from './run.ts';
import { takeCensus } from './take-census.ts';

export const nodeUnderTest = (executable: string = process.execPath): HostUnderTest => ({
  host: 'node',
  trials: callTrials,
  run: (path) => runInNode(executable, path),
  memberFaults: () => Promise.resolve(memberFaults(createRealm('node'), takeCensus(executable))),
});
