const { readFile } = require('node:fs/promises');
const postcss = require('postcss');
const config = require('./postcss.config');

async function build(processor, from) {
  try {
    const result = await processor.process(await readFile(from, 'utf8'), { from, to: 'out.css', map: config.map });
    for (const warning of result.warnings()) console.log(warning.toString());
    for (const { type, file } of result.messages) if (type === 'dependency') console.log('depends on', file);
    console.log(result.css, result.map?.toJSON().sources);
  } catch (error) {
    if (error.name !== 'CssSyntaxError') throw error;
    console.log(error.reason, error.showSourceCode(false));
  }
}

async function main(files) {
  const processor = postcss(config.plugins);
  for (const file of files) await build(processor, file);
}

main(process.argv.slice(2));
