import { GraphiQL } from 'graphiql';
import 'graphiql/style.css';
import { createRoot } from 'react-dom/client';
import { fetcher } from './fetcher.js';

const samples = import.meta.glob<string>('./samples/*.graphql', {
  query: '?raw',
  import: 'default',
  eager: true,
});

const settings = await fetch(`${import.meta.env.BASE_URL}settings.json`);
const { defaultKey = '' } = (await settings.json()) as { defaultKey?: string };
const headers = JSON.stringify({ api_key: defaultKey }, null, 2);

const tabs = Object.entries(samples)
  .sort(([one], [other]) => one.localeCompare(other))
  .map(([, query]) => ({ query, headers }));

const root = document.getElementById('root');
if (root) {
  createRoot(root).render(
    <GraphiQL
      fetcher={fetcher}
      defaultTabs={tabs}
      defaultHeaders={headers}
      defaultEditorToolsVisibility="headers"
    >
      <GraphiQL.Logo>Shelfbus</GraphiQL.Logo>
    </GraphiQL>,
  );
}
