// A library's loans, by reader.
const _ = require('underscore');

const loans = [
  { reader: 'ines', title: 'Tides', days: 12, tags: ['sea', 'science'] },
  { reader: 'omar', title: 'Moss', days: 40, tags: ['science'] },
  { reader: 'ines', title: 'Knots', days: 33, tags: ['sea'] },
];

const fine = _.memoize((days) => Math.max(0, days - 28) * 0.2);
const [late, onTime] = _.partition(loans, (loan) => fine(loan.days) > 0);

const owed = _.chain(late)
  .groupBy('reader')
  .mapObject((own) => _.reduce(own, (sum, loan) => sum + fine(loan.days), 0))
  .pairs()
  .sortBy((pair) => -pair[1])
  .value();

const announce = _.once(() => console.log('Overdue:'));
_.each(owed, ([reader, sum]) => {
  announce();
  console.log(reader, sum.toFixed(2));
});
console.log(_.pluck(onTime, 'title'), _.uniq(_.flatten(_.map(loans, _.property('tags')))));
