var posts = [];

function Post(fields) {
  this.title = fields.title;
  this.slug = String(fields.title).toLowerCase().replace(/\W+/g, '-');
  this.tags = (fields.meta && fields.meta.tags) || [];
  this.published = false;
}

Post.prototype.save = function (callback) {
  if (!this.title) return setImmediate(callback, Object.assign(new Error('a post needs a title'), { status: 400 }));
  if (!posts.includes(this)) posts.push(this);
  setImmediate(callback, null, this);
};

Post.find = function (query, callback) {
  var found = posts.filter((post) => Object.keys(query).every((key) => post[key] === query[key]));
  process.nextTick(callback, null, found);
};

module.exports = Post;
