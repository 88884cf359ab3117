const fs = require('node:fs');
const async = require('async');

const concurrency = Number(process.env.CONCURRENCY);
let outages = 2;

const compile = async.memoize((name, done) => setImmediate(done, null, `${name}.o`));

function upload(artifact, done) {
  setImmediate(() => (outages-- > 0 ? done(new Error('the store is busy')) : done(null, artifact.length)));
}

function test(target, done) {
  setImmediate(done, target.failing ? new Error(`${target.name} fails`) : null, target.name);
}

function publish({ objects }, done) {
  const sizes = [];
  const queue = async.priorityQueue(
    (artifact, next) => async.retry({ times: 3, interval: 1 }, async.apply(upload, artifact), next),
    1,
  );
  queue.drain(() => done(null, sizes));
  objects.forEach((artifact, index) => queue.push(artifact, -index, (error, size) => sizes.push(error ?? size)));
}

async.auto(
  {
    targets: (done) =>
      async.waterfall([async.apply(fs.readFile, process.argv[2], 'utf8'), async.asyncify(JSON.parse)], done),
    stale: ['targets', ({ targets }, done) => async.filter(targets, async (target) => target.changed, done)],
    objects: [
      'stale',
      ({ stale }, done) =>
        async.concatSeries(stale, (target, next) => async.mapLimit(target.sources, concurrency, compile, next), done),
    ],
    tests: [
      'stale',
      'objects',
      ({ stale }, done) =>
        async.parallel(
          async.reflectAll(stale.map((target) => async.timeout((next) => test(target, next), 60000))),
          done,
        ),
    ],
    sizes: ['objects', 'tests', publish],
  },
  async (error, { targets, tests, sizes }) => {
    if (error) throw error;
    console.log(tests.map((outcome) => outcome.value ?? outcome.error.message));
    console.log(await async.reduce(sizes, 0, async (sum, size) => sum + size));
    console.log(Object.keys(await async.groupBy(targets, (target, done) => done(null, target.team))));
    let pending = sizes.length;
    await async.whilst(
      (done) => done(null, pending > 0),
      (done) => setImmediate(done, null, pending--),
    );
    await async.eachOfSeries({ cache: 1, logs: 2 }, async (days, name) => console.log('pruned', name, days));
  },
);
