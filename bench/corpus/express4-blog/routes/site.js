var router = (module.exports = require('express4').Router());
var Post = require('../post');

router.get('/', function (req, res, next) {
  Post.find({ published: true }, function (error, posts) {
    if (error) return next(error);
    var shown = posts.filter((post) => !req.query.tag || post.tags.includes(req.query.tag));
    res.render('page', { body: shown.map((post) => post.title).join('\n') });
  });
});

router.get('/posts/:slug', function (req, res, next) {
  Post.find({ slug: req.params.slug, published: true }, function (error, posts) {
    if (error || posts.length === 0) return next(error);
    res.render('page', { body: posts[0].title });
  });
});

router.post('/login', function (req, res) {
  if (req.body.password !== process.env.EDITOR_PASSWORD) return res.sendStatus(403);
  req.session.regenerate(function () {
    req.session.editor = true;
    res.redirect('/admin/drafts');
  });
});

router.post('/logout', function (req, res) {
  req.session.destroy(() => res.clearCookie('connect.sid').redirect('/'));
});
