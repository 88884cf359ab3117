import { readFile } from 'node:fs/promises';
import { Command, CommanderError, Option } from 'commander';
import { addTagCommands, addTaskCommands } from './commands.mjs';
import { TaskList } from './tasks.mjs';

function createProgram(session) {
  const program = new Command('todo')
    .description('keep a list of tasks')
    .version('1.0.0')
    .addOption(new Option('-f, --file <path>', 'the list').env('TODO_FILE').makeOptionMandatory())
    .option('--no-numbers', 'print no numbers')
    .exitOverride()
    .configureOutput({ writeErr: (text) => console.log(text.trim()) })
    .configureHelp({ sortSubcommands: true, showGlobalOptions: true })
    .hook('preAction', async (command) => {
      session.list ??= await TaskList.read(command.opts().file);
    });
  addTaskCommands(program, session);
  addTagCommands(program, session);
  program
    .command('replay <script>')
    .description('run a command from each line of a file')
    .action(async (script) => {
      for (const line of (await readFile(script, 'utf8')).trim().split('\n')) await run(line.split(' '), session);
    });
  return program;
}

async function run(args, session) {
  try {
    await createProgram(session).parseAsync(args, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    console.log(error.code);
  }
}

await run(process.argv.slice(2), {});
