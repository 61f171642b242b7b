// Sends the message that is posted to it to every open socket, and stores nothing.
import { fastify } from 'fastify';
import { WebSocketServer } from 'ws';
import { listen } from './common.js';

const app = fastify();
const sockets = new WebSocketServer({ server: app.server });
app.post('/', async ({ body }) => {
  const message = JSON.stringify(body);
  for (const socket of sockets.clients) socket.send(message);
  return {};
});
await listen(app);
