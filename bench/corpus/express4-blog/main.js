var assert = require('node:assert');
var http = require('node:http');
var app = require('./app');

var visits = [
  [200, '/'],
  [302, '/admin/drafts'],
  [403, '/login', { password: 'wrong' }],
  [302, '/login', { password: process.env.EDITOR_PASSWORD }],
  [303, '/admin/posts', { title: 'Spring planting', 'meta[tags][]': 'garden' }],
  [400, '/admin/posts', { title: '' }],
  [200, '/admin/drafts'],
  [404, '/posts/spring-planting'],
  [204, '/admin/posts/spring-planting/publish', {}],
  [200, '/posts/spring-planting'],
  [200, '/?tag=garden'],
  [200, '/assets/site.css'],
  [302, '/logout', {}],
];

var server = http.createServer(app).listen(0, '127.0.0.1', async function () {
  var cookie = 'theme=dark';
  for (var [expected, path, form] of visits) {
    var response = await fetch('http://127.0.0.1:' + server.address().port + path, {
      method: form ? 'POST' : 'GET',
      headers: { cookie: cookie },
      body: form && new URLSearchParams(form),
      redirect: 'manual',
    });
    if (response.headers.has('set-cookie')) cookie = 'theme=dark; ' + response.headers.get('set-cookie').split(';')[0];
    assert.strictEqual(response.status, expected, path);
    console.log(await response.text());
  }
  server.close();
});
