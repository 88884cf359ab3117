/* global Backbone, _, $ */
(function (App) {
  var RowView = Backbone.View.extend({
    tagName: 'li',
    template: _.template($('#row').html()),
    events: { 'click .star': 'star', 'click .remove': 'discard' },
    initialize: function () {
      this.listenTo(this.model, 'change', this.render);
    },
    render: function () {
      this.$el.html(this.template(this.model.toJSON())).toggleClass('starred', this.model.get('starred'));
      return this;
    },
    star: function () {
      this.model.toggleStar();
    },
    discard: function () {
      this.model.destroy();
    },
  });

  App.ListView = Backbone.View.extend({
    el: '#app',
    events: { 'submit form': 'create' },
    initialize: function (options) {
      this.state = options.state;
      this.rows = [];
      this.listenTo(this.collection, 'update reset', this.render);
      this.listenTo(this.state, 'change:filter', this.render);
    },
    render: function () {
      var shown = this.state.get('filter') === 'starred' ? this.collection.starred() : this.collection.models;
      _.invoke(this.rows, 'remove');
      this.rows = _.map(shown, function (contact) {
        return new RowView({ model: contact }).render();
      });
      this.$('ul').append(_.pluck(this.rows, 'el'));
      this.$('footer').text(shown.length + ' of ' + this.collection.size());
      return this;
    },
    create: function (event) {
      event.preventDefault();
      var fields = $(event.target).serializeArray();
      var contact = new App.Contact(_.object(_.pluck(fields, 'name'), _.pluck(fields, 'value')));
      if (contact.isValid()) this.collection.create(contact, { wait: true });
      this.$('.error')
        .text(contact.validationError || '')
        .toggle(!!contact.validationError);
    },
  });
})(window.App);
