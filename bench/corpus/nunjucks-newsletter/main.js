const fs = require('node:fs');
const path = require('node:path');
const nunjucks = require('nunjucks');

const folder = process.argv[2];
const env = new nunjucks.Environment(new nunjucks.FileSystemLoader(folder), { autoescape: true, trimBlocks: true });

function CalloutExtension() {
  this.tags = ['callout'];
  this.parse = function (parser, nodes) {
    const tag = parser.nextToken();
    const args = parser.parseSignature(null, true);
    parser.advanceAfterBlockEnd(tag.value);
    const body = parser.parseUntilBlocks('endcallout');
    parser.advanceAfterBlockEnd();
    return new nodes.CallExtension(this, 'run', args, [body]);
  };
  this.run = (context, kind, body) => new nunjucks.runtime.SafeString(`<aside class="${kind}">${body()}</aside>`);
}

env.addExtension('callout', new CalloutExtension());
env.addGlobal('sender', process.env.SENDER);
env.addFilter('minutes', (words, speed = 200) => Math.ceil(words / speed));
env.addFilter('shortLink', (slug, done) => setImmediate(done, null, `/s/${slug.length}`), true);

const issue = JSON.parse(fs.readFileSync(path.join(folder, 'issue.json'), 'utf8'));
console.log(env.renderString('{{ title | upper }}: {{ articles | length }} articles', issue));
try {
  env.renderString('{% if title %}unfinished', issue);
} catch (error) {
  console.log(error.name);
}
env.render('issue.njk', issue, (error, html) => {
  if (error) throw error;
  console.log(html);
});
