import { readFile } from 'node:fs/promises';
import { configureStore, createAsyncThunk, createEntityAdapter, createListenerMiddleware } from '@reduxjs/toolkit';
import { createSelector, createSlice, isAnyOf } from '@reduxjs/toolkit';

const adapter = createEntityAdapter({ sortComparer: (a, b) => b.sent.localeCompare(a.sent) });
const fetchMail = createAsyncThunk('mail/fetch', async (file, { extra }) => JSON.parse(await extra.read(file)));

const mail = createSlice({
  name: 'mail',
  initialState: adapter.getInitialState({ status: 'idle' }),
  reducers: {
    opened(state, { payload }) {
      state.entities[payload].unread = false;
    },
    labelled: {
      prepare: (id, label) => ({ payload: { id, label } }),
      reducer: (state, { payload }) => void state.entities[payload.id].labels.push(payload.label),
    },
    deleted: adapter.removeOne,
  },
  extraReducers: (builder) =>
    builder
      .addCase(fetchMail.fulfilled, (state, action) => adapter.upsertMany(state, action.payload))
      .addMatcher(isAnyOf(fetchMail.pending, fetchMail.fulfilled, fetchMail.rejected), (state, { meta }) => {
        state.status = meta.requestStatus;
      }),
});
const { opened, labelled, deleted } = mail.actions;

const { selectAll } = adapter.getSelectors((state) => state.mail);
const selectUnread = createSelector([selectAll], (messages) =>
  messages.filter(({ unread }) => unread).map(({ id }) => id),
);

const listeners = createListenerMiddleware();
listeners.startListening({
  actionCreator: opened,
  effect: ({ payload }, api) => void api.dispatch(labelled(payload, 'seen')),
});
const logTypes = () => (next) => (action) => {
  console.log(action.type);
  return next(action);
};

const store = configureStore({
  reducer: { mail: mail.reducer, actions: (count = 0) => count + 1 },
  middleware: (defaults) =>
    defaults({ thunk: { extraArgument: { read: (file) => readFile(file, 'utf8') } } })
      .prepend(listeners.middleware)
      .concat(logTypes),
});
const unsubscribe = store.subscribe(() => console.log(store.getState().mail.status, selectUnread(store.getState())));

for (const file of process.argv.slice(2))
  await store
    .dispatch(fetchMail(file))
    .unwrap()
    .catch(({ code }) => console.log(code));
store.dispatch(opened(selectUnread(store.getState())[0]));
store.dispatch(deleted(1));
unsubscribe();
console.log(selectAll(store.getState()));
