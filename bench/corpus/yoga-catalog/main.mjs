import assert from 'node:assert';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { createYoga } from 'graphql-yoga';
import { openCatalog } from './catalog.mjs';
import { schema } from './schema.mjs';

const catalog = await openCatalog(process.env.CATALOG_FILE);
const useOperationLog = () => ({
  onExecute({ args }) {
    return { onExecuteDone: ({ result }) => console.log(args.operationName, result.errors?.length ?? 0) };
  },
});
const yoga = createYoga({
  schema,
  graphiql: false,
  logging: process.env.LOG_LEVEL ?? false,
  plugins: [useOperationLog()],
  context: ({ request }) => ({ catalog, member: request.headers.get('x-member') }),
});
const server = createServer(yoga).listen(0, '127.0.0.1');
await once(server, 'listening');

async function ask(succeeds, query, variables, member) {
  const response = await fetch(`http://127.0.0.1:${server.address().port}/graphql`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...(member && { 'x-member': member }) },
    body: JSON.stringify({ query, variables }),
  });
  const { data, errors } = await response.json();
  assert.equal(!errors, succeeds, JSON.stringify(errors));
  console.log(JSON.stringify(data));
}

const borrow = 'mutation Borrow($id: ID!, $due: Day!) { borrow(id: $id, due: $due) { member due item { title } } }';
await ask(true, 'query Shelves { shelves { label items { title ... on Book { pages } ... on Film { minutes } } } }');
await ask(true, 'query Find($text: String!) { search(text: $text) { ...Row } } fragment Row on Item { id available }', {
  text: 'of',
});
await ask(false, borrow, { id: '1', due: '2030-01-15' });
await ask(true, borrow, { id: '1', due: '2030-01-15' }, 'member-7');
await ask(false, borrow, { id: '1', due: '2030-01-20' }, 'member-8');
await ask(false, '{ shelves { colour } }');
server.close();
