const { readFile } = require('node:fs/promises');
const DataLoader = require('dataloader');

module.exports = class Pantry {
  static async load(file) {
    return Object.assign(new this(), JSON.parse(await readFile(file, 'utf8')));
  }

  ingredientLoader() {
    return new DataLoader(async (names) => names.map((name) => this.ingredients.find((each) => each.name === name)));
  }

  search(text) {
    return [...this.recipes, ...this.ingredients].filter(({ name }) => name.includes(text));
  }

  rate(name, stars) {
    const recipe = this.recipes.find((each) => each.name === name);
    recipe?.stars.push(stars);
    return recipe;
  }
};
