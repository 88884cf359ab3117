import { Argument, Command, InvalidArgumentError, Option } from 'commander';

function wholeNumber(text) {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('Not a whole number.');
  return Number(text);
}

const collect = (value, previous) => [...previous, value];

export function addTaskCommands(program, session) {
  program
    .command('add')
    .argument('<words...>', 'the title')
    .option('-p, --priority <level>', 'from 1 to 5', wholeNumber, 3)
    .option('-t, --tag <name>', 'may be repeated', collect, [])
    .action((words, { priority, tag }) => session.list.add({ title: words.join(' '), priority, tags: tag }));
  program
    .command('done')
    .addArgument(new Argument('<number>').argParser(wholeNumber))
    .action(function (number) {
      if (!session.list.finish(number)) this.error(`there is no task ${number}`, { code: 'todo.unknownTask' });
    });
  program
    .command('list')
    .alias('ls')
    .addOption(new Option('--sort <order>', 'the order').choices(['priority', 'title']).default('priority'))
    .addOption(new Option('--json', 'print JSON').conflicts('sort'))
    .addHelpText('after', () => '\nFinished tasks are left out.')
    .action((options, command) => {
      const tasks = session.list.open(options.sort);
      const line = (task, index) => (command.optsWithGlobals().numbers ? `${index + 1}. ${task.title}` : task.title);
      console.log(options.json ? JSON.stringify(tasks) : tasks.map(line).join('\n'));
    });
}

export function addTagCommands(program, session) {
  const tag = new Command('tag').description('manage tags').copyInheritedSettings(program);
  tag.command('rename <from> <to>').action((from, to) => session.list.renameTag(from, to));
  program.addCommand(tag);
}
