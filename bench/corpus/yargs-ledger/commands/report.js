const groupings = {
  account: (entry) => entry.account,
  month: (entry) => entry.date.slice(0, 7),
};

const formats = {
  json: (totals) => JSON.stringify(totals),
  text: (totals, currency) =>
    Object.entries(totals)
      .map(([key, sum]) => `${key.padEnd(12)}${sum} ${currency}`)
      .join('\n'),
};

module.exports = {
  command: 'report',
  describe: 'sum up the journal',
  builder: {
    by: { choices: Object.keys(groupings), default: 'account', group: 'Report:' },
    format: { choices: Object.keys(formats), default: 'text', group: 'Report:' },
  },
  handler(argv) {
    console.log(formats[argv.format](argv.ledger.totals(groupings[argv.by]), argv.currency));
  },
};
