const fs = require('node:fs');
const path = require('node:path');
const Handlebars = require('handlebars');

const folder = process.argv[2];
const read = (name) => fs.readFileSync(path.join(folder, name), 'utf8');
const engine = Handlebars.create();

engine.registerHelper({
  money: (amount, options) => `${amount.toFixed(2)} ${options.hash.currency ?? options.data.currency}`,
  times: (a, b) => a * b,
  total: (lines) => lines.reduce((sum, line) => sum + line.price * line.quantity, 0),
  link(text, url) {
    return new engine.SafeString(`<a href="${engine.escapeExpression(url)}">${engine.escapeExpression(text)}</a>`);
  },
  ifAbove(value, limit, options) {
    return value > limit ? options.fn(this) : options.inverse(this);
  },
});

for (const file of fs.readdirSync(folder).filter((name) => name.startsWith('_'))) {
  engine.registerPartial(path.basename(file, '.hbs').slice(1), read(file));
}

class VariableLister extends Handlebars.Visitor {
  names = new Set();

  PathExpression(node) {
    this.names.add(node.original);
  }
}

const source = read('invoice.hbs');
const render = engine.compile(source);
for (const invoice of JSON.parse(read('invoices.json'))) {
  console.log(render(invoice, { data: { currency: process.env.CURRENCY } }));
}
const lister = new VariableLister();
lister.accept(engine.parse(source));
console.log([...lister.names].sort(), engine.precompile(read('_line.hbs')).length);
