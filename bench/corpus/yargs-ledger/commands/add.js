exports.command = 'add <account> <amount>';
exports.aliases = ['book'];
exports.describe = 'book an expense';

exports.builder = (yargs) =>
  yargs
    .positional('account', { type: 'string' })
    .positional('amount', { type: 'number' })
    .option('date', { type: 'string', default: '2024-03-01', coerce: (text) => text.replaceAll('/', '-') })
    .option('tags', { type: 'array', default: [] })
    .check(({ amount }) => {
      if (!(amount > 0)) throw new Error('the amount must be positive');
      return true;
    });

exports.handler = ({ ledger, account, amount, date, tags }) => {
  console.log(`entry ${ledger.add({ account, amount, date, tags })}`);
};
