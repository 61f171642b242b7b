import type { FastifyPluginAsync } from 'fastify';
import { serveBrowserApp } from './browser-app.js';

export interface GraphiqlOptions {
  /** Filled into the headers editor. Anyone can read it, so it is for the demo only. */
  defaultKey?: string;
  /** Where the built app is, if not in the package's dist/graphiql. */
  folder?: string;
}

export const graphiql: FastifyPluginAsync<GraphiqlOptions> = async (app, options) => {
  app.get('/graphiql/settings.json', () => ({ defaultKey: options.defaultKey }));
  await serveBrowserApp(app, 'graphiql', options.folder);
};
