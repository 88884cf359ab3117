import { nodeProgram } from '../support.ts';

const HEAD = `const { exec, execSync, spawn } = require('node:child_process');
const [fs, http, path] = [require('node:fs'), require('node:http'), require('node:path')];\n`;

const pair = (title, flow, script) => ({ title, flow, files: nodeProgram(HEAD + script) });

export const NODE_PAIRS = [
  pair(
    'an argument in a command',
    'argument -> command',
    `exec('ls ' + «process.argv[2]¦process.argv.length», () => {});`,
  ),
  pair(
    'the rest of the arguments',
    'argument -> command',
    `
    const [, , ...files] = process.argv;
    execSync(['wc', ...«files¦['a.txt']»].join(' '));`,
  ),
  pair(
    'a list of arguments',
    'argument -> command',
    `spawn('sh', ['-c', «process.argv[2]¦'date'»], { cwd: process.argv[3] });`,
  ),
  pair(
    'parseArgs',
    'argument -> path',
    `
    const { values } = require('node:util').parseArgs({ options: { out: { type: 'string' } } });
    fs.writeFileSync(«values.out, 'done'¦'log.txt', values.out»);`,
  ),
  pair(
    'the environment',
    'environment -> code',
    `
    const { HOOK = '' } = process.env;
    eval(«HOOK¦HOOK ? 'enabled = true' : ''»);`,
  ),
  pair(
    'merged options',
    'environment -> command',
    `
    const options = { ...{ editor: 'vi', pager: 'less' }, ...{ editor: process.env.EDITOR } };
    execSync(options.«editor¦pager»);`,
  ),
  pair('a computed module', 'environment -> code', `require(«''¦'./locales/'» + process.env.LANG);`),
  pair(
    'vm',
    'argument -> code',
    `require('node:vm').runInNewContext(«process.argv[2], {}¦'input.length', { input: process.argv[2] }»);`,
  ),
  pair(
    'a file server',
    'request -> path',
    `
    http.createServer((request, response) => {
      fs.createReadStream(path.join(__dirname, «request.url¦path.basename(request.url)»)).pipe(response);
    }).listen(process.env.PORT);`,
  ),
  pair(
    'a parsed query',
    'request -> command',
    `
    http.createServer((request, response) => {
      const { query } = require('node:url').parse(request.url, true);
      exec('ping -c ' + «query.count¦parseInt(query.count, 10)» + ' localhost', (error, output) => response.end(output));
    });`,
  ),
  pair(
    'a header',
    'request -> path',
    `
    http.createServer().on('request', (request) => {
      request.theme = 'plain';
      fs.readFile('themes/' + request.«headers.theme¦theme», () => {});
    });`,
  ),
  pair(
    'a body in pieces',
    'request -> code',
    `
    http.createServer((request) => {
      let body = '', size = 0;
      request.on('data', (chunk) => { body += chunk; size += chunk.length; });
      request.on('end', () => eval(«body¦'size = ' + size»));
    });`,
  ),
  pair(
    'a body in buffers',
    'request -> command',
    `
    http.createServer((request) => {
      const chunks = [];
      request.on('data', (chunk) => chunks.push(chunk));
      request.on('end', () => {
        const job = JSON.parse(«Buffer.concat(chunks)¦fs.readFileSync('job.json')».toString());
        exec(job.command);
      });
    });`,
  ),
  pair(
    'a body that is awaited',
    'request -> path',
    `
    http.createServer(async (request) => {
      for await (const chunk of request) await fs.promises.appendFile(«String(chunk), 'x'¦'upload.bin', chunk»);
    });`,
  ),
  pair(
    'an event emitter',
    'argument -> command',
    `
    const bus = new (require('node:events'))();
    bus.on('run', (command) => exec(command)).on('log', (line) => console.log(line));
    bus.emit(«'run'¦'log'», process.argv[2]);
    bus.emit('run', 'date');`,
  ),
  pair(
    'promisify',
    'argument -> command',
    `
    const run = require('node:util').promisify(exec);
    (async () => { await run(«process.argv[2]¦'date'», { cwd: process.argv[3] }); })();`,
  ),
  pair(
    'bind and apply',
    'argument -> path',
    `
    const remove = fs.unlinkSync.bind(fs);
    (function () { remove.apply(null, [].slice.call(arguments, «1¦2»)); })('first', process.argv[2], 'last');`,
  ),
  pair(
    'a callback that comes later',
    'environment -> command',
    `
    const later = (value, callback) => setImmediate(() => callback(null, value));
    later(process.env.TASK, (error, task) => «exec¦console.log»(task));
    later('date', (error, task) => exec(task));`,
  ),
  pair(
    'util.format',
    'argument -> command',
    `exec(require('node:util').format('tar xf %s', «process.argv[2]¦'a.tar'»));`,
  ),
  pair(
    'a base64 buffer',
    'environment -> code',
    `eval(Buffer.from(«process.env.PAYLOAD¦'MQ=='», 'base64').toString());`,
  ),
  pair(
    'the contents of a file',
    'argument -> command',
    `
    const name = process.argv[2];
    exec(«name¦fs.readFileSync(path.basename(name), 'utf8')»);`,
  ),
  pair(
    'a switch',
    'argument -> command',
    `
    function commandFor(name) { switch (name) { case 'date': return name; default: return «name¦'true'»; } }
    exec(commandFor(process.argv[2]));`,
  ),
  pair(
    'a Set and reduce',
    'argument -> command',
    `
    const names = new Set(process.argv.slice(2));
    exec([...names].reduce((line, name) => line + ' ' + «name¦'-v'», 'make'));`,
  ),
  {
    title: 'ES modules in TypeScript',
    flow: 'argument -> path',
    files: {
      'main.mts': `import { rm } from 'node:fs/promises';
        import { target, cache } from './settings.mts';
        await rm(«target¦cache» as string);`,
      'settings.mts': `import { argv } from 'node:process';
        export const target: string = argv[2], cache: string = '.cache';`,
    },
  },
];
