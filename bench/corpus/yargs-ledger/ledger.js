const { readFile } = require('node:fs/promises');

function Ledger(entries) {
  this.entries = entries;
}

Ledger.load = async function (file) {
  return new Ledger(JSON.parse(await readFile(file, 'utf8')));
};

Ledger.prototype.add = function (entry) {
  return this.entries.push(entry);
};

Ledger.prototype.totals = function (keyOf) {
  return this.entries.reduce((totals, entry) => {
    const key = keyOf(entry);
    return { ...totals, [key]: (totals[key] ?? 0) + entry.amount };
  }, {});
};

module.exports = Ledger;
