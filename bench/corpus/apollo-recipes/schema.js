const { GraphQLError } = require('graphql');

exports.typeDefs = `
  enum Course { STARTER, MAIN }
  type Ingredient { name: String!, calories: Int! }
  type Recipe { name: String!, course: Course!, ingredients: [Ingredient!]!, calories: Int!, rating: Float }
  union Match = Recipe | Ingredient
  input Review { recipe: String!, stars: Int! }
  type Query { recipes(course: Course): [Recipe!]!, search(text: String!): [Match!]! }
  type Mutation { rate(review: Review!): Recipe }
`;

const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

exports.resolvers = {
  Course: { STARTER: 1, MAIN: 2 },
  Match: { __resolveType: (match) => (match.uses ? 'Recipe' : 'Ingredient') },
  Recipe: {
    ingredients: (recipe, _, { ingredients }) => ingredients.loadMany(recipe.uses),
    async calories(recipe, _, { ingredients }) {
      return sum((await ingredients.loadMany(recipe.uses)).map(({ calories }) => calories));
    },
    rating: ({ stars }) => (stars.length > 0 ? sum(stars) / stars.length : null),
  },
  Query: {
    recipes: (_, { course }, { pantry }) => pantry.recipes.filter((recipe) => !course || recipe.course === course),
    search: (_, { text }, { pantry }) => pantry.search(text),
  },
  Mutation: {
    rate(_, { review }, { pantry, cook }) {
      if (!cook) throw new GraphQLError('sign in first', { extensions: { code: 'FORBIDDEN', http: { status: 403 } } });
      return pantry.rate(review.recipe, review.stars);
    },
  },
};
