import 'reflect-metadata';
import { readFile } from 'node:fs/promises';
import { BillingRun } from './billing';
import { createContainer } from './container';
import { TYPES, type Account } from './types';

async function main(file: string) {
  const container = createContainer();
  const accounts: Account[] = JSON.parse(await readFile(file, 'utf8'));
  for (const account of accounts) {
    const scope = container.createChild();
    scope.bind(TYPES.Account).toConstantValue(account);
    const run = await scope.getAsync(BillingRun);
    await run.execute().catch((error: Error) => console.log(`${account.id}: ${error.message}`));
  }
  await container.unbindAllAsync();
}

main(process.argv[2]);
