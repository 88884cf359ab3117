const fs = require('node:fs');
const yargs = require('yargs/yargs');
const { hideBin } = require('yargs/helpers');
const Ledger = require('./ledger');

function run(args, session) {
  return yargs(args)
    .scriptName('ledger')
    .usage('$0 <command> [options]')
    .env('LEDGER')
    .option('file', { alias: 'f', type: 'string', demandOption: true, normalize: true, describe: 'the journal' })
    .option('currency', { choices: ['EUR', 'USD'], default: 'EUR' })
    .middleware(async (argv) => {
      session.ledger ??= await Ledger.load(argv.file);
      argv.ledger = session.ledger;
    })
    .command(require('./commands/add'))
    .command(require('./commands/report'))
    .command('batch <script>', 'run a command from each line of a file', {}, async ({ script }) => {
      for (const line of fs.readFileSync(script, 'utf8').trim().split('\n')) {
        await Promise.resolve()
          .then(() => run(line, session))
          .catch((error) => console.log(`refused: ${error.message}`));
      }
    })
    .example('$0 add rent 900', 'book an expense')
    .demandCommand(1)
    .recommendCommands()
    .strict()
    .version('1.0.0')
    .wrap(80)
    .exitProcess(false)
    .fail(false)
    .parseAsync();
}

run(hideBin(process.argv), {});
