import { GraphQLError, GraphQLScalarType } from 'graphql';
import { createSchema } from 'graphql-yoga';

const typeDefs = `
  scalar Day
  interface Item { id: ID!, title: String!, available: Boolean! }
  type Book implements Item { id: ID!, title: String!, available: Boolean!, pages: Int }
  type Film implements Item { id: ID!, title: String!, available: Boolean!, minutes: Int }
  type Shelf { label: String!, items: [Item!]! }
  type Loan { member: String!, due: Day!, item: Item! }
  type Query { shelves: [Shelf!]!, search(text: String!): [Item!]! }
  type Mutation { borrow(id: ID!, due: Day!): Loan! }
`;

const membersOnly = (resolve) => (parent, args, context) => {
  if (!context.member) throw new GraphQLError('members only', { extensions: { code: 'UNAUTHENTICATED' } });
  return resolve(parent, args, context);
};

const itemFields = { available: (item, args, { catalog }) => !catalog.isLent(item.id) };

const resolvers = {
  Day: new GraphQLScalarType({
    name: 'Day',
    parseValue: (text) => new Date(text),
    serialize: (date) => date.toISOString().slice(0, 10),
  }),
  Item: { __resolveType: (item) => ('pages' in item ? 'Book' : 'Film') },
  Book: itemFields,
  Film: itemFields,
  Shelf: { items: ({ label }, args, { catalog }) => catalog.where((item) => item.shelf === label) },
  Loan: { item: async ({ id }, args, { catalog }) => (await catalog.where((item) => item.id === id))[0] },
  Query: {
    shelves: (root, args, { catalog }) => catalog.shelves().map((label) => ({ label })),
    search: (root, { text }, { catalog }) => catalog.where((item) => item.title.includes(text)),
  },
  Mutation: {
    borrow: membersOnly((root, { id, due }, { catalog, member }) => {
      if (catalog.isLent(id)) throw new GraphQLError('already lent');
      return catalog.lend({ id, due, member });
    }),
  },
};

export const schema = createSchema({ typeDefs, resolvers });
