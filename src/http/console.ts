import type { FastifyPluginAsync } from 'fastify';
import { serveBrowserApp } from './browser-app.js';

/** For `GET /`. Not a redirect, because monitors and load balancers expect a 200 there. */
export const WAY_TO_CONSOLE = `<!doctype html>
<html lang="en">
<meta http-equiv="refresh" content="0; url=/console/">
<title>Shelfbus</title>
<p><a href="/console/">Open the Shelfbus console</a></p>
</html>`;

export const staffConsole: FastifyPluginAsync<{ folder?: string }> = (app, { folder }) =>
  serveBrowserApp(app, 'console', folder);
