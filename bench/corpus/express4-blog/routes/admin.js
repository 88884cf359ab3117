var router = (module.exports = require('express4').Router());
var Post = require('../post');

router.all('*', (req, res, next) => (req.session.editor ? next() : res.redirect('/')));

router.get('/drafts', function (req, res, next) {
  Post.find({ published: false }, (error, posts) => (error ? next(error) : res.json(posts)));
});

router.post('/posts', function (req, res, next) {
  new Post(req.body).save((error, post) => (error ? next(error) : res.redirect(303, '/posts/' + post.slug)));
});

router.post('/posts/:slug/publish', function (req, res, next) {
  Post.find({ slug: req.params.slug }, function (error, posts) {
    if (error || posts.length === 0) return next(error);
    posts[0].published = true;
    posts[0].save(() => res.status(204).end());
  });
});
