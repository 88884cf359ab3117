// A command line with two subcommands.
const { Command, InvalidArgumentError, Option } = require('commander');

function amount(text) {
  if (Number.isNaN(Number(text))) throw new InvalidArgumentError('Not a number.');
  return Number(text);
}

const GRAMS = { cup: 240, spoon: 15 };

const program = new Command('kitchen').version('1.0.0').option('-q, --quiet', 'print only the result');

program.hook('preAction', (_, command) => program.opts().quiet || console.log(`${command.name()}:`));

program
  .command('weigh', { isDefault: true })
  .argument('[amount]', 'how many', amount, 1)
  .addOption(new Option('-u, --unit <unit>', 'of what').choices(Object.keys(GRAMS)).default('cup'))
  .action((count, { unit }) => console.log(count * GRAMS[unit]));

program
  .command('scale')
  .argument('<amounts...>')
  .requiredOption('--by <factor>', 'the factor', amount)
  .action((amounts, { by }) => console.log(amounts.map((each) => amount(each) * by).join(' ')));

program.parse();
