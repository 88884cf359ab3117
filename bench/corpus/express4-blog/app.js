var fs = require('node:fs');
var path = require('node:path');
var express = require('express4');
var session = require('express-session');

var app = (module.exports = express());

app.engine('txt', function (file, locals, callback) {
  fs.readFile(file, 'utf8', function (error, text) {
    if (error) return callback(error);
    callback(
      null,
      text.replace(/\{(\w+)\}/g, (match, name) => locals[name]),
    );
  });
});
app.set('views', path.join(__dirname, 'input'));
app.set('view engine', 'txt');
app.locals.site = process.env.SITE_NAME || 'Blog';

app.use(require('compression')({ threshold: 0 }));
app.use('/assets', express.static(path.join(__dirname, 'input')));
app.use(express.urlencoded({ extended: true }));
app.use(require('cookie-parser')());
app.use(session({ secret: process.env.SESSION_SECRET, resave: false, saveUninitialized: false }));
app.use(function (req, res, next) {
  res.locals.theme = req.cookies.theme || 'light';
  next();
});
app.use(require('./routes/site'));
app.use('/admin', require('./routes/admin'));
app.use(function (error, req, res, next) {
  if (!error.status) return next(error);
  res.status(error.status).format({
    text: () => res.send(error.message),
    json: () => res.json({ error: error.message }),
  });
});
