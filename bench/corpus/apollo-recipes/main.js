const assert = require('node:assert');
const { ApolloServer } = require('@apollo/server');
const { startStandaloneServer } = require('@apollo/server/standalone');
const Pantry = require('./pantry');
const { resolvers, typeDefs } = require('./schema');

const auditPlugin = {
  async serverWillStart() {
    return { serverWillStop: async () => console.log('stopping') };
  },
  async requestDidStart() {
    return {
      didResolveOperation: async ({ operationName }) => console.log('running', operationName),
      didEncounterErrors: async ({ errors }) => console.log(errors.length, 'errors'),
    };
  },
};

async function main() {
  const pantry = await Pantry.load(process.env.PANTRY_FILE);
  const server = new ApolloServer({
    typeDefs,
    resolvers,
    plugins: [auditPlugin],
    formatError: ({ message, extensions }) => ({ message, code: extensions.code }),
  });
  const { url } = await startStandaloneServer(server, {
    listen: { port: 0, host: '127.0.0.1' },
    context: async ({ req }) => ({ pantry, ingredients: pantry.ingredientLoader(), cook: req.headers['x-cook'] }),
  });

  async function ask(succeeds, query, variables, cook) {
    const headers = { 'content-type': 'application/json', ...(cook && { 'x-cook': cook }) };
    const response = await fetch(url, { method: 'POST', headers, body: JSON.stringify({ query, variables }) });
    const result = await response.json();
    assert.equal(!result.errors, succeeds, JSON.stringify(result));
    console.log(JSON.stringify(result));
  }

  const rate = 'mutation Rate($review: Review!) { rate(review: $review) { name rating } }';
  await ask(true, 'query Menu { recipes(course: MAIN) { name calories ingredients { name } } }');
  await ask(true, 'query Find($text: String!) { search(text: $text) { __typename ... on Recipe { course } } }', {
    text: 'to',
  });
  await ask(false, rate, { review: { recipe: 'toast', stars: 4 } });
  await ask(true, rate, { review: { recipe: 'toast', stars: 4 } }, 'cook-1');
  await ask(false, rate, { review: { recipe: 'toast', stars: 'many' } }, 'cook-1');
  await ask(false, '{ recipes { price } }');
  await server.stop();
}

main();
