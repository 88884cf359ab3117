/* global Backbone, _ */
(function (App) {
  Backbone.sync = function (method, model, options) {
    var response = method === 'read' ? JSON.parse(sessionStorage.getItem('contacts') || '[]') : model.toJSON();
    if (method === 'create') response.id = _.uniqueId('contact');
    _.defer(options.success, response);
  };

  App.Contact = Backbone.Model.extend({
    defaults: { name: '', phone: '', starred: false },
    validate: function (attributes) {
      if (!/^\d+$/.test(attributes.phone)) return 'A phone number has digits only.';
    },
    toggleStar: function () {
      this.save({ starred: !this.get('starred') });
    },
  });

  App.Contacts = Backbone.Collection.extend({
    model: App.Contact,
    comparator: 'name',
    initialize: function () {
      this.on('sync destroy', this.persist, this);
    },
    persist: function () {
      sessionStorage.setItem('contacts', JSON.stringify(this));
    },
    starred: function () {
      return this.where({ starred: true });
    },
  });
})((window.App = window.App || {}));
