import { readFileSync } from 'node:fs';
import * as R from 'ramda';

const parseTable = R.pipe(R.trim, R.split('\n'), R.map(R.split(',')), ([header, ...rows]) =>
  R.map(R.zipObj(header), rows),
);
const clean = R.pipe(
  R.evolve({ units: Number, price: Number, region: R.toUpper }),
  R.converge(R.assoc('revenue'), [R.pipe(R.props(['units', 'price']), R.product), R.identity]),
);
const isSale = R.where({ units: R.gt(R.__, 0), product: R.complement(R.isEmpty) });
const [sales, rejected] = R.partition(isSale, R.map(clean, parseTable(readFileSync(process.argv[2], 'utf8'))));

const grade = R.cond([
  [R.lte(500), R.always('strong')],
  [R.lte(100), R.always('fair')],
  [R.T, R.always('weak')],
]);
const revenueOf = R.compose(R.sum, R.pluck('revenue'));
const summarize = R.applySpec({
  revenue: revenueOf,
  grade: R.o(grade, revenueOf),
  meanUnits: R.pipe(R.pluck('units'), R.mean),
  products: R.pipe(R.map(R.prop('product')), R.uniq, R.sortBy(R.identity)),
});
const report = R.map(summarize, R.groupBy(R.prop(process.env.GROUP_BY), sales));

const ranked = R.sortWith([R.descend(R.prop('revenue')), R.ascend(R.prop('product'))], sales);
const best = R.into(
  [],
  R.compose(R.filter(R.propSatisfies(R.lt(50), 'revenue')), R.map(R.pick(['product', 'revenue'])), R.take(3)),
  ranked,
);
const adjust = R.curry((factor, region, data) => R.over(R.lensPath([region, 'revenue']), R.multiply(factor), data));
const forecast = R.reduce((data, region) => adjust(1.1)(region, data), report, R.keys(report));

console.log(R.mergeDeepRight(forecast, { NORTH: { note: 'new shop' } }), best);
console.log(R.countBy(R.prop('product'), sales), R.length(rejected), R.equals(report, R.clone(report)));
console.log(R.toString(R.chain(R.values, R.project(['product'], R.differenceWith(R.eqProps('product'), sales, best)))));
